"""Works out what a log's labels mean, so that no answer is wrong for its spelling alone.

Each step reads what the log's own evidence settles, and says so in a note. Where the evidence
leaves a doubt, it stops with the option that settles it.
"""

from simcore.logs.label_options import LabelOptions
from simcore.logs.meanings.blank_words import settle_blanks
from simcore.logs.meanings.camps import check_workers_match
from simcore.logs.meanings.chance import check_truths_fit
from simcore.logs.meanings.marking import Marking
from simcore.logs.meanings.mismatches import check_labels_match
from simcore.logs.meanings.several import settle_several
from simcore.logs.meanings.synonyms import merge_evident, merge_given


def settle_labels(marking: Marking, options: LabelOptions, consensus: bool) -> None:
    """Rewrite the answers and truths so that those which mean the same are equal."""
    merge_given(marking, options.same)
    if not options.blanks_given:
        settle_blanks(marking, {label for pair in options.same for label in pair}, consensus)
    if not options.exact:
        merge_evident(marking)
    settle_several(marking, options.several, consensus)
    check_labels_match(marking, options)
    if consensus and not (options.exact or marking.truths[marking.tasks].all()):
        check_workers_match(marking)
    check_truths_fit(marking)
