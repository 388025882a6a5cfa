"""Takes a building that is written out by hand through a project's import."""

from acoustics.projects import storage
from acoustics.projects.building.from_model.current import current_model, save_answers
from acoustics.projects.building.from_model.importing import import_model
from acoustics.projects.building.from_model.planning import plan_import
from acoustics.projects.calculation import evaluate
from acoustics.projects.ifc.answers import TypeAnswer
from acoustics.projects.ifc.pairing.details import meeting_kinds
from acoustics.projects.ifc.pairing.elements import Elements
from acoustics.projects.schema import PairSpec, validated
from acoustics.projects.storage import saving
from acoustics.projects.storage.summaries import summary, summary_of
from tests.projects.ifc.drawn import answers, building

LAYERS = {"party": TypeAnswer(role="assembly", code="PARTY", build_up="PLA10_CS240[2000]_PLA10")}


def answer(project, **changes):
    """With the usual detail for every meeting that has none."""
    current = save_answers(project, current_model(project).stamp, **changes)
    kinds = meeting_kinds(Elements(current.building, current.answers, storage.context_of(project).library))
    return save_answers(
        project, current.stamp, details={kind.key: {} for kind in kinds} | current.answers.details
    )


def upload(project, *contacts, **names):
    text = building(*contacts, **names).model_dump_json()
    project.model_uploads.create(uploaded_by=project.owner, file_name="block.ifc", building=text)
    current = current_model(project)
    return answer(
        project, **({"rooms": current.answers.rooms} if current.row.pk else dict(answers(types=LAYERS)))
    )


def imported(project, *contacts, afresh=(), keep=(), **names):
    current = upload(project, *contacts, **names) if contacts else current_model(project)
    plan = import_model(
        project, plan_import(current, afresh).fingerprint, project.owner, afresh=afresh, keep=keep
    )
    context = storage.context_of(project)
    for row in project.pairs.all():
        assert summary_of(row) == summary(evaluate(storage.pair_spec(row), context))
    assert not project.constructions.filter(pairs=None).exists()
    return plan


def spec_of(project, name):
    return storage.pair_spec(project.pairs.get(name=name))


def edit(project, name, change):
    row = project.pairs.get(name=name)
    data = storage.pair_spec(row).as_data()
    change(data)
    saving.save_pair(row, validated(PairSpec, data), project.owner, row.stamp)


def names(steps):
    return sorted(step.spec.name for step in steps)
