from inspections.reports.kinds.forms import AreaForm


class DossierForm(AreaForm):
    location = None  # type: ignore[assignment]
