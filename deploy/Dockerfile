# From the checkout's root: docker build --file deploy/Dockerfile --tag steelqa .
FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/steelqa
COPY requirements.txt /source/
RUN /opt/steelqa/bin/pip install --no-cache-dir --require-hashes --no-deps -r /source/requirements.txt
COPY . /source/
RUN /opt/steelqa/bin/pip install --no-cache-dir --no-deps /source

FROM python:3.11-slim-bookworm
RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 990 --home-dir /data steelqa \
    && install -d -o steelqa -m 700 /data /backups
COPY --from=build /opt/steelqa /opt/steelqa
ENV PATH=/opt/steelqa/bin:$PATH STEELQA_DATA_DIR=/data PYTHONUNBUFFERED=1
USER steelqa
WORKDIR /data
VOLUME /data
EXPOSE 8000
# Alone, the image is a whole embedded installation. compose.yaml runs its parts separately.
CMD ["steelqa", "serve", "--host", "0.0.0.0"]
