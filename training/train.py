"""Trains the parser on the examples in a folder, and writes its weights: train.py FOLDER WEIGHTS SCORES [EPOCHS]"""

import json
import sys
import time
import warnings
from collections.abc import Callable
from multiprocessing import get_context
from pathlib import Path

import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from examples import Batch, Examples, Vocabulary
from network import Network, Output
from votes import Votes, train_votes
from weights import write_weights

EPOCHS = 34
#: The batches are small, so two processes of one thread get through more than one of two.
WORKERS = 2
LEARNING_RATE = 4e-3
#: Each epoch takes every labelled line, and this share of the bare ones.
SHARE_OF_BARE = 0.6
#: What a labelled line counts for against a bare one.
LABELLED_WEIGHT = 2
USUAL_STEPS_PER_BATCH = 85


def files_of(folder: Path, kind: str) -> list[str]:
    return sorted(file.stem for file in folder.glob(f"{kind}-*.steps"))


def starts_of(batch: Batch) -> Tensor:
    return (batch.step_of.diff(dim=1, prepend=batch.step_of[:, :1]) > 0).float()


def loss_of(output: Output, batch: Batch) -> Tensor:
    """Of a bare line only the request is known, and that it is very likely one step."""
    is_labelled = ~batch.is_bare
    of_step = is_labelled[batch.sentence_of]
    names = cross_entropy(output.names, batch.names, reduction="none", label_smoothing=0.02)
    starts = binary_cross_entropy_with_logits(output.starts, starts_of(batch), reduction="none").sum(1)
    in_span = batch.labels > 0
    arguments = (
        cross_entropy(output.labels[is_labelled].flatten(0, 1), batch.labels[is_labelled].flatten(), reduction="sum")
        + binary_cross_entropy_with_logits(output.opens[in_span], batch.opens[in_span].float(), reduction="sum")
        + cross_entropy(output.choices[of_step].flatten(0, 1), batch.choices[of_step].flatten(), reduction="sum")
    )
    requests = (names * torch.where(of_step, LABELLED_WEIGHT, 1)).sum()
    return (requests + (starts * torch.where(is_labelled, 2, 0.2)).sum() + 1.5 * arguments) / USUAL_STEPS_PER_BATCH


#: What the network and the linear model say of a batch.
Result = tuple[Output, Tensor, Batch]


@torch.no_grad()
def outputs_on(network: Network, votes: Votes, examples: Examples, groups: list[Tensor]) -> list[Result]:
    network.eval()
    return [(network(batch), votes(examples, batch.numbers), batch) for batch in map(examples.batch, groups)]


def report(results: list[Result]) -> str:
    """The share of held-out lines with each part right, given where their steps start."""
    rows = []
    for output, votes, batch in results:
        wrong = torch.stack(
            [
                (output.names + votes / 2).argmax(1) != batch.names,
                (output.choices.argmax(2) != batch.choices).any(1),
            ],
            1,
        )
        by_step = torch.zeros(len(batch.words), 2).index_add(0, batch.sentence_of, wrong.float()) == 0
        spans = (output.labels.argmax(2) == batch.labels).all(1)
        steps = (output.starts > 0).sum(1) == starts_of(batch).sum(1)
        rows.append(torch.column_stack([by_step, spans, steps, by_step.all(1) & spans & steps, batch.is_english]))
    table = torch.cat(rows)

    def shares(part: Tensor) -> str:
        pairs = zip(["request", "choices", "spans", "steps", "all"], part.float().mean(0).tolist(), strict=False)
        return " ".join(f"{name} {share:.1%}" for name, share in pairs)

    return f"English: {shares(table[table[:, -1]])}; others: {shares(table[~table[:, -1]])}"


def calibrate(results: list[Result]) -> dict[str, float]:
    """What to multiply each kind of score by, so that its probabilities fit the held-out lines."""
    factors = {name: torch.ones((), requires_grad=True) for name in ["names", "votes", "labels", "choices", "starts"]}
    optimiser = torch.optim.Adam(factors.values(), lr=0.03)
    for _ in range(60):
        optimiser.zero_grad()
        for output, votes, batch in results:
            names = factors["names"] * output.names + factors["votes"] * votes
            labels = factors["labels"] * output.labels.flatten(0, 1)
            choices = factors["choices"] * output.choices.flatten(0, 1)
            loss = (
                cross_entropy(names, batch.names, reduction="sum")
                + cross_entropy(labels, batch.labels.flatten(), reduction="sum")
                + cross_entropy(choices, batch.choices.flatten(), reduction="sum")
                + binary_cross_entropy_with_logits(factors["starts"] * output.starts, starts_of(batch), reduction="sum")
            )
            torch.autograd.backward(loss)
        optimiser.step()
    return {name: round(factor.item(), 3) for name, factor in factors.items()}


def run_epochs(network: Network, folder: Path, epochs: int, worker: int, after_epoch: Callable[[int], None]) -> None:
    """One worker's part of the training. All of them write to the same weights, with no lock."""
    torch.manual_seed(worker)
    table = network.spellings.weight
    dense = [weight for weight in network.parameters() if weight is not table]
    optimisers = [torch.optim.AdamW(dense, weight_decay=0.03, fused=True), torch.optim.SparseAdam([table])]
    labelled, bare = (files_of(folder, kind) for kind in ["labelled", "bare"])
    own_epochs = range(worker, epochs, WORKERS)
    for turn, epoch in enumerate(own_epochs):
        examples = Examples(folder, [labelled[epoch % len(labelled)], bare[epoch % len(bare)]], network.vocabulary)
        groups = examples.groups(SHARE_OF_BARE)
        network.train()
        for done, group in enumerate(groups):
            progress = (turn + done / len(groups)) / len(own_epochs)
            batch = examples.batch(group)
            output = network(batch)
            network.zero_grad()
            torch.autograd.backward(loss_of(output, batch))
            torch.nn.utils.clip_grad_norm_(dense, 5)
            rate = LEARNING_RATE * min(progress * 30 + 0.05, 1, 1.6 * (1 - progress))
            for optimiser, factor in zip(optimisers, [1, 2], strict=True):
                optimiser.param_groups[0]["lr"] = factor * rate
                optimiser.step()
        after_epoch(epoch + WORKERS)


def train(folder: Path, votes: Votes, held_out: Examples, vocabulary: Vocabulary, epochs: int) -> Network:
    network = Network(vocabulary).share_memory()
    began = time.monotonic()

    def show(epoch: int) -> None:
        results = outputs_on(network, votes, held_out, held_out.groups())
        print(f"{epoch} of {epochs}, {time.monotonic() - began:.0f} s. {report(results)}", flush=True)

    others = [
        get_context("fork").Process(target=run_epochs, args=(network, folder, epochs, worker, lambda _: None))
        for worker in range(1, WORKERS)
    ]
    for process in others:
        process.start()
    run_epochs(network, folder, epochs, 0, show)
    for process in others:
        process.join()
        if process.exitcode != 0:
            sys.exit("A worker failed, so no weights are written.")
    return network


def scores_of(network: Network, votes: Votes, samples: Examples) -> list[dict[str, list[float]]]:
    """Enough of each output to show that another forward pass is the same."""
    results = outputs_on(network, votes, samples, list(torch.arange(len(samples.lengths))[:, None]))
    return [
        {
            name: [round(score, 2) for score in scores.flatten().tolist()]
            for name, scores in {
                "starts": output.starts,
                "opens": output.opens,
                "labels": output.labels[..., :3],
                "names": output.names,
                "votes": voted[:, :8],
                "choices": output.choices[..., 0],
            }.items()
        }
        for output, voted, _ in results
    ]


def main() -> None:
    folder, weights, scores = map(Path, sys.argv[1:4])
    torch.manual_seed(1)
    torch.set_num_threads(1)
    warnings.filterwarnings("ignore", "Sparse invariant checks")
    vocabulary = Vocabulary(folder)
    held_out = Examples(folder, ["held-out"], vocabulary)
    copies = files_of(folder, "labelled") + files_of(folder, "bare")
    votes = train_votes(Examples(folder, copies, vocabulary), vocabulary)
    network = train(folder, votes, held_out, vocabulary, int(sys.argv[4]) if len(sys.argv) > 4 else EPOCHS)
    calibration = calibrate(outputs_on(network, votes, held_out, held_out.groups()))
    print(calibration)
    write_weights(weights, network, votes, calibration)
    scores.write_text(json.dumps(scores_of(network, votes, Examples(folder, ["samples"], vocabulary))) + "\n")


if __name__ == "__main__":
    main()
