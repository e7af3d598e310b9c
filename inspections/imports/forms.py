import hashlib
import json
from collections.abc import Collection
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.imports.kinds import KINDS, ImportKind
from inspections.imports.models import Import
from qa_project.core.forms import ProjectBoundForm
from qa_project.kit.fields import NoteField
from qa_project.kit.sheets.reading import QUESTIONS, Answers
from qa_project.kit.text import clean

DEFAULT_KIND = "weld-log"
ENCODINGS = ("utf-8", "utf-16", "windows-1256", "windows-1252", "windows-1251", "windows-1254", "gb18030")
MOST_ANSWERS = 1000


def kinds_for(roles: Collection[str]) -> list[ImportKind]:
    allowed = [kind for kind in KINDS.values() if set(kind.roles) & set(roles)]
    return sorted(allowed, key=lambda kind: kind.name != DEFAULT_KIND)


def kind_choices() -> list[tuple[str, Any]]:
    return [(kind.name, kind.label) for kind in KINDS.values()]


def encoding_field() -> forms.ChoiceField:
    choices = [("", _("Automatic")), *((name, name) for name in ENCODINGS)]
    return forms.ChoiceField(label=_("Encoding"), choices=choices, required=False)


def reason_field() -> NoteField:
    help_text = _("A QA inspector needs one to change the facts of welds that are inspected or sampled.")
    return NoteField(label=_("Reason for the changes"), required=False, help_text=help_text)


class PairsField(forms.JSONField):
    """An object of strings, or with `depth=2` an object of such objects."""

    def __init__(self, depth: int = 1, **options: Any) -> None:
        super().__init__(required=False, **options)
        self.depth = depth

    def clean(self, value: Any) -> Any:
        return self._pairs(super().clean(value) or {}, self.depth)

    def _pairs(self, value: Any, depth: int) -> Any:
        if depth == 0 and isinstance(value, str):
            return clean(value[:200])
        if depth == 0 or not isinstance(value, dict) or len(value) > MOST_ANSWERS:
            raise forms.ValidationError(gettext("This field does not take a value of this kind."))
        return {clean(name[:200]): self._pairs(item, depth - 1) for name, item in value.items()}


class ImportFileForm(ProjectBoundForm):
    kind = forms.ChoiceField(choices=kind_choices, initial=DEFAULT_KIND, widget=forms.HiddenInput)
    file = forms.FileField(
        label=_("File"), help_text=_("XLSX, XLS, ODS or CSV, up to 50 MB and 500,000 rows.")
    )
    encoding = encoding_field()


class ImportAnswersForm(ProjectBoundForm):
    """The API's form of the mapping page."""

    columns = PairsField(help_text="{heading: field}")
    words = PairsField(depth=2, help_text="{vocabulary: {word: meaning}}")
    choices = PairsField(help_text="{question: answer}")
    encoding = encoding_field()
    reason = reason_field()


class ImportUploadForm(ImportFileForm, ImportAnswersForm):
    reason = None  # type: ignore[assignment]


class ImportCommitForm(ProjectBoundForm):
    leave_out_faulty = forms.BooleanField(label=_("Leave out the faulty rows"), required=False)


def answers_in(data: dict[str, Any]) -> Answers:
    return Answers(**{name: data[name] for name in vars(Answers()) if name in data})


class MappingForm(forms.Form):
    """One choice for each column, unknown word and open question of the import's last reading."""

    encoding = encoding_field()
    reason = reason_field()

    def __init__(self, batch: Import, **options: Any) -> None:
        super().__init__(**options)
        self.initial = {"encoding": batch.answers["encoding"], "reason": batch.reason}
        kind, survey = batch.import_kind, batch.survey
        vocabularies = {vocabulary.name: vocabulary for vocabulary in kind.vocabularies}
        labels = {field.name: field.label for field in kind.fields}
        self.columns = [
            (column, self._choice(column["heading"], column["field"], labels, gettext("Not imported")))
            for column in survey.get("columns", ())
        ]
        self.words = [
            (
                word | {"label": gettext(vocabularies[word["vocabulary"]].label)},
                self._choice(word["word"], word["meaning"], vocabularies[word["vocabulary"]].meanings),
            )
            for word in survey.get("words", ())
        ]
        self.questions = [
            (asked, self._choice(gettext(question.label), asked["answer"], question.options))
            for asked in survey.get("questions", ())
            for question in [QUESTIONS[asked["name"]]]
        ]

    def _choice(self, label: str, initial: str, options: Any, blank: str = "") -> forms.BoundField:
        # Named after what it asks, so that a stale page cannot give one word's answer to another.
        name = "answer-" + hashlib.sha256(json.dumps([label, [*options]]).encode()).hexdigest()[:16]
        choices = [("", blank or gettext("Leave unknown"))]
        choices += [(value, gettext(text)) for value, text in options.items()]
        self.fields[name] = forms.ChoiceField(label=label, choices=choices, initial=initial, required=False)
        return self[name]

    def answers(self) -> Answers:
        """Only what the user changed, so that the project remembers no more than it was told."""
        data, changed = self.cleaned_data, {name for name in self.changed_data if name in self.data}
        answers = Answers(
            columns={c["heading"]: data[f.name] for c, f in self.columns if f.name in changed},
            choices={q["name"]: data[f.name] for q, f in self.questions if f.name in changed},
            encoding=data["encoding"],
        )
        for word, field in self.words:
            if field.name in changed:
                answers.words.setdefault(word["vocabulary"], {})[word["word"]] = data[field.name]
        return answers
