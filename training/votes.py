"""The linear model that votes on each step's request. src/language/network/votes.ts gives its features."""

import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

from examples import Examples, Vocabulary

EPOCHS = 4
STEPS_PER_BATCH = 256
LEARNING_RATE = 2.0
DROPOUT = 0.4
#: Many labelled lines are contrasts that only word order tells apart, which it cannot learn.
LABELLED_WEIGHT = 0.5
#: A weight is stored in half a byte.
LARGEST_STORED = 7


class Votes(nn.Module):
    def __init__(self, vocabulary: Vocabulary) -> None:
        super().__init__()
        self.table = nn.EmbeddingBag(len(vocabulary.vote_hashes), len(vocabulary.steps), mode="sum", sparse=True)
        nn.init.zeros_(self.table.weight)

    def forward(self, examples: Examples, steps: Tensor) -> Tensor:
        counts = examples.vote_counts[steps]
        offsets = counts.cumsum(0) - counts
        step_of = torch.repeat_interleave(counts)
        rows = examples.votes[(examples.first_vote[steps] - offsets)[step_of] + torch.arange(len(step_of))]
        shares = nn.functional.dropout(counts[step_of].rsqrt(), DROPOUT, self.training)
        scores: Tensor = self.table(rows.long(), offsets, shares)
        return scores

    def rounded(self) -> tuple[Tensor, Tensor]:
        """Each row's scale, and its weights as whole numbers."""
        weights = self.table.weight.detach()
        scales = weights.abs().amax(1).clamp(min=1e-8) / LARGEST_STORED
        return scales, (weights / scales[:, None]).round()


def train_votes(examples: Examples, vocabulary: Vocabulary) -> Votes:
    votes = Votes(vocabulary)
    optimiser = torch.optim.Adagrad(votes.parameters(), initial_accumulator_value=1e-5)
    weights = torch.where(examples.is_bare.repeat_interleave(examples.step_counts) > 0, 1, LABELLED_WEIGHT)
    voting = examples.vote_counts.nonzero()[:, 0]
    batches = torch.split(torch.cat([voting[torch.randperm(len(voting))] for _ in range(EPOCHS)]), STEPS_PER_BATCH)
    for done, steps in enumerate(batches):
        optimiser.zero_grad()
        losses = cross_entropy(votes(examples, steps), examples.steps[steps, 0].long(), reduction="none")
        torch.autograd.backward((losses * weights[steps]).sum() / 128)
        optimiser.param_groups[0]["lr"] = LEARNING_RATE * (1 - done / len(batches))
        optimiser.step()
    scales, whole = votes.rounded()
    votes.table.weight.data = whole * scales[:, None]
    return votes.eval().requires_grad_(False)
