from collections import defaultdict
from typing import Any

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.imports import downloads, services
from inspections.imports.forms import DEFAULT_KIND, ImportFileForm, MappingForm, answers_in, kinds_for
from inspections.imports.kinds import KINDS, ImportKind
from inspections.imports.models import Import, Outcome
from qa_project.core.access import require_role
from qa_project.core.pages import ProjectRequest, act, bound, find, form_page, paginate, project_view
from qa_project.kit.sheets import SKIP_REASONS
from qa_project.kit.sheets.findings import FINDING_TITLES
from qa_project.kit.sheets.reading import QUESTIONS, Answers

IMPORTS = Import.objects.select_related("project", "file", "uploaded_by", "job")
TONES = {
    Outcome.NEW: "info",
    Outcome.CHANGED: "warn",
    Outcome.UNCHANGED: "",
    Outcome.REFUSED: "bad",
    Outcome.FAULTY: "bad",
}


def _kind(request: ProjectRequest) -> ImportKind:
    if kind := KINDS.get(request.GET.get("kind", DEFAULT_KIND)):
        return kind
    raise Http404


@project_view()
def import_list(request: ProjectRequest) -> HttpResponse:
    page = paginate(request, IMPORTS.filter(project=request.project))
    return render(request, "imports/list.html", {"page": page, "kinds": kinds_for(request.roles)})


@project_view()
def upload(request: ProjectRequest) -> HttpResponse:
    kind = _kind(request)
    require_role(request.roles, kind.roles)
    meanings = {vocabulary.name: vocabulary.meanings.values() for vocabulary in kind.vocabularies}
    return form_page(
        request,
        ImportFileForm(request.project, initial={"kind": kind.name}, **bound(request)),
        lambda data: services.upload(
            request.user, request.project, kind=data["kind"], file=data["file"], answers=answers_in(data)
        ),
        title=_("Import a file"),
        back=reverse("imports", args=[request.project.code]),
        template="imports/upload.html",
        done=_("The file is uploaded."),
        kind=kind,
        kinds=kinds_for(request.roles),
        guide=[
            (field, _(field.label), [_(label) for label in meanings.get(field.words or field.name, ())])
            for field in kind.fields
        ],
    )


@project_view()
def template(request: ProjectRequest) -> FileResponse:
    return downloads.template(_kind(request), "fa" if request.GET.get("language") == "fa" else "en")


def _context(request: ProjectRequest, batch: Import) -> dict[str, Any]:
    return {
        "batch": batch,
        "may_act": batch.is_open and batch.uploaded_by == request.user,
        "has_preview": batch.state in (Import.State.PREVIEWED, Import.State.DONE, Import.State.DISCARDED)
        and not batch.survey.get("missing", True),
        "several_sheets": len(batch.survey.get("sheets", ())) > 1,
        "missing": [
            _(f.label) for f in batch.import_kind.fields if f.name in batch.survey.get("missing", ())
        ],
    }


def _how_read(batch: Import) -> dict[str, Any]:
    """Answers from earlier imports apply too, so the preview shows those that this file used."""
    survey, meanings = batch.survey, {v.name: v.meanings for v in batch.import_kind.vocabularies}
    words, questions = survey.get("words", ()), survey.get("questions", ())
    return {
        "taught": [(w["word"], _(meanings[w["vocabulary"]][w["meaning"]])) for w in words if w["meaning"]]
        + [(q["example"], _(QUESTIONS[q["name"]].options[q["answer"]])) for q in questions if q["answer"]],
        "unanswered": [w["word"] for w in words if not w["meaning"]]
        + [q["example"] for q in questions if not q["answer"]],
        "unread_columns": [
            c["heading"] for c in survey.get("columns", ()) if c["examples"] and not c["field"]
        ],
        "skipped": [(_(SKIP_REASONS[reason]), count) for reason, count in survey.get("skipped", {}).items()],
    }


@project_view()
def import_page(request: ProjectRequest, import_id: int) -> HttpResponse:
    batch = find(request, IMPORTS, import_id)
    context = _context(request, batch)
    if batch.state == Import.State.UNMAPPED and context["may_act"]:
        return redirect("import-mapping", request.project.code, batch.pk)
    outcome = request.GET.get("outcome", "")
    rows = batch.rows.filter(outcome=outcome) if outcome in Outcome.values else batch.rows.all()
    page = paginate(request, rows, ("pk",))
    # A fault or a refusal is already on its row.
    beside = batch.findings.filter(row__in={row.row for row in page.rows}, faulty=False).exclude(
        code="refused"
    )
    by_place = defaultdict(list)
    for finding in beside.order_by("pk"):
        by_place[finding.sheet, finding.row].append(finding)
    context |= {
        "page": page,
        "rows": [(row, by_place[row.sheet, row.row]) for row in page.rows],
        "outcome": outcome,
        "tiles": [(item.value, item.label, batch.counts[item], TONES[item]) for item in Outcome],
    }
    return render(request, "imports/preview.html", context | _how_read(batch))


@project_view()
def findings(request: ProjectRequest, import_id: int) -> HttpResponse:
    batch = find(request, IMPORTS, import_id)
    counts, code = batch.survey.get("findings", {}), request.GET.get("code", "")
    found = batch.findings.filter(code=code) if code in counts else batch.findings.all()
    context = {
        "page": paginate(request, found, ("pk",)),
        "code": code,
        "groups": [
            (name, _(title), counts[name]) for name, title in FINDING_TITLES.items() if name in counts
        ],
    }
    return render(request, "imports/findings.html", _context(request, batch) | context)


@project_view()
def mapping(request: ProjectRequest, import_id: int) -> HttpResponse:
    batch = find(request, IMPORTS, import_id)
    form = MappingForm(batch, **bound(request))
    return form_page(
        request,
        form,
        lambda data: services.answer(request.user, batch, form.answers(), reason=data["reason"]),
        title=str(batch),
        back=batch.get_absolute_url(),
        template="imports/mapping.html",
        **_context(request, batch),
    )


@project_view()
def refresh(request: ProjectRequest, import_id: int) -> HttpResponse:
    batch = find(request, IMPORTS, import_id)
    return act(
        request,
        lambda: services.answer(request.user, batch, Answers(encoding=batch.answers["encoding"])),
        back=batch.get_absolute_url(),
        done=_("The file is being read again."),
    )


@project_view()
def commit(request: ProjectRequest, import_id: int) -> HttpResponse:
    batch = find(request, IMPORTS, import_id)
    return act(
        request,
        lambda: services.commit(request.user, batch, leave_out_faulty="leave_out_faulty" in request.POST),
        back=batch.get_absolute_url(),
        done=_("The import has started. You may leave this page."),
    )


@project_view()
def discard(request: ProjectRequest, import_id: int) -> HttpResponse:
    batch = find(request, IMPORTS, import_id)
    return act(
        request,
        lambda: services.discard(request.user, batch),
        back=reverse("imports", args=[request.project.code]),
        done=_("Discarded. Nothing was imported."),
    )


@project_view()
def faulty_rows(request: ProjectRequest, import_id: int) -> FileResponse:
    return downloads.faulty_rows(find(request, IMPORTS, import_id))


@project_view()
def findings_file(request: ProjectRequest, import_id: int) -> FileResponse:
    return downloads.findings(find(request, IMPORTS, import_id))
