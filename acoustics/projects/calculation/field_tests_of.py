"""The field tests of a pair, whether or not it can still be predicted."""

from catalog.validation import InvalidInputError

from ..schema import PairSpec
from .evaluation import Context, evaluate
from .field_tests import FieldResult, field_results


def tests_of(pair: PairSpec, context: Context) -> tuple[FieldResult, ...]:
    """A measurement stands even if a change to the catalog has stopped the prediction. No test, no calculation."""
    if not pair.field_tests:
        return ()
    try:
        return evaluate(pair, context).field_tests
    except InvalidInputError:
        return field_results(pair, None, context.requirement_record(pair.requirement))
