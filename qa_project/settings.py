"""Settings come from the environment; docs/operations.md lists the variables."""

import os
from datetime import timedelta
from ipaddress import ip_network
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

from qa_project import logs, storage
from qa_project.installation import IN_CHECKOUT, PACKAGE_DIR, data_dir, stored_secret
from qa_project.kit import catalogs

env = os.environ.get

DATA_DIR = data_dir()
SECRET_KEY = env("STEELQA_SECRET_KEY") or stored_secret(DATA_DIR / "secret-key")
DEBUG = env("STEELQA_DEBUG") == "1"
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *filter(None, env("STEELQA_HOSTS", "").split(","))]
# The address in emails and QR codes.
SITE_URL = env("STEELQA_URL", "http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS += filter(None, [urlsplit(SITE_URL).hostname])
try:
    TRUSTED_PROXIES = [ip_network(proxy) for proxy in env("STEELQA_PROXIES", "").replace(",", " ").split()]
except ValueError as error:
    raise ImproperlyConfigured(f"STEELQA_PROXIES: {error}") from None

if SITE_URL.startswith("https://"):
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 180 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = env("STEELQA_HSTS_SUBDOMAINS", "1") == "1"
    # Asks to enter the browsers' preload list. That binds a whole domain, so it is its owner's choice.
    SILENCED_SYSTEM_CHECKS = ["security.W021"]

INSTALLED_APPS = [
    "qa_project.core",
    "qa_project.accounts",
    "design_checks",
    "inspections",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "qa_project.core.logged.requests",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "qa_project.core.middleware.content_security_policy",
    "qa_project.core.middleware.upload_limit",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "qa_project.core.uploads.StorageFailures",
    "qa_project.core.busy.GiveWay",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "qa_project.core.middleware.reader_language",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "qa_project.urls"
WSGI_APPLICATION = "qa_project.wsgi.application"
FORM_RENDERER = "qa_project.core.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [(PACKAGE_DIR.parent if IN_CHECKOUT else PACKAGE_DIR) / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "qa_project.core.templatetags.steelqa",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "qa_project.core.navigation.page_context",
            ],
        },
    }
]

DATABASES: dict[str, Any] = {
    "default": dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True)
    if (url := env("DATABASE_URL"))
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "steelqa.sqlite3", "CONN_MAX_AGE": 60}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # IMMEDIATE makes writers queue up; a deferred transaction fails when it turns to writing.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA cache_size=-64000",
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Lets several installations share one Redis.
REDIS_PREFIX = env("STEELQA_REDIS_PREFIX", "steelqa")

# Holds only the workers' sign of life, and the progress of jobs, which their transactions would hide.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        "LOCATION": env("REDIS_URL"),
        "KEY_PREFIX": REDIS_PREFIX,
    }
    if env("REDIS_URL")
    else {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": str(DATA_DIR / "cache"),
    }
}

# `steelqa serve` hands its embedded broker to its processes in STEELQA_BROKER_URL.
CELERY_BROKER_URL = env("REDIS_URL") or env("STEELQA_BROKER_URL") or ""
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 400_000  # KiB
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "global_keyprefix": f"{REDIS_PREFIX}:"}

AUTH_USER_MODEL = "core.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "start"
LOGOUT_REDIRECT_URL = "login"
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
# A whole site office shares one address, so an address alone must not lock everyone out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "qa_project.core.addresses.client_address"
AXES_RESET_ON_SUCCESS = True
AXES_LOCKOUT_TEMPLATE = "core/locked_out.html"
AXES_VERBOSE = False
AXES_ENABLE_ADMIN = False
# It stores the rest of a failed request's fields.
AXES_SENSITIVE_PARAMETERS = ["old_password", "new_password1", "new_password2", "code", "next"]
OTP_TOTP_ISSUER = "SteelQA"

LANGUAGE_CODE = "en"
LANGUAGES = [("fa", "فارسی"), ("en", "English")]
LOCALE_PATHS = [catalogs.compiled_into(DATA_DIR / "cache")]
TIME_ZONE = "UTC"
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [PACKAGE_DIR / "static"]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = DATA_DIR / "files"
STORAGES = storage.from_environment()
FILE_UPLOAD_HANDLERS = [
    "django.core.files.uploadhandler.MemoryFileUploadHandler",
    "qa_project.core.uploads.Spool",
]
MAX_UPLOAD_BYTES = 50 * 1024 * 1024
MAX_REQUEST_BYTES = 4 * MAX_UPLOAD_BYTES + 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000

EMAIL_HOST = env("STEELQA_EMAIL_HOST", "")
EMAIL_PORT = int(env("STEELQA_EMAIL_PORT", "587"))
EMAIL_HOST_USER = env("STEELQA_EMAIL_USER", "")
EMAIL_HOST_PASSWORD = env("STEELQA_EMAIL_PASSWORD", "")
EMAIL_USE_TLS = env("STEELQA_EMAIL_TLS", "1") == "1"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env("STEELQA_EMAIL_FROM", "steelqa@localhost")

# A PKCS#12 file; with it, issued PDFs are signed.
SIGNING_CERTIFICATE = env("STEELQA_SIGNING_CERTIFICATE", "")
SIGNING_PASSWORD = env("STEELQA_SIGNING_PASSWORD", "")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "qa_project.core.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "qa_project.core.api.pagination.ResultsAndNext",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "qa_project.core.api.errors.answer_error",
    "COERCE_DECIMAL_TO_STRING": False,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "SteelQA",
    "VERSION": "1",
    "DESCRIPTION": "Send `Authorization: Token …`. Lengths are millimetres; dates are ISO 8601.",
    "SCHEMA_PATH_PREFIX": r"/api/v1(/projects/\{code\})?",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],  # keeps enums inline, where names such as `state` cannot collide
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = logs.configuration(env("STEELQA_LOG_FORMAT") or "text", env("STEELQA_LOG_LEVEL", ""))
