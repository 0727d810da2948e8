"""The model. src/language/network/network.ts does the same arithmetic, and a test holds the two together."""

import sys
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from examples import Batch, Vocabulary

WORD_SIZE = 80
STATE_SIZE = 192
STEP_SIZE = 256
LABEL_SIZE = 128
DROPOUT = 0.25
WORD_DROPOUT = 0.05
WHOLE_WORD_DROPOUT = 0.08
#: Half precision is faster where the processor has it, and far slower where it has not.
HAS_HALF_PRECISION = sys.platform == "linux" and "avx512_bf16" in Path("/proc/cpuinfo").read_text()


@dataclass
class Output:
    #: For each token: that a step starts, that a span starts, and its label.
    starts: Tensor
    opens: Tensor
    labels: Tensor
    #: For each step.
    names: Tensor
    choices: Tensor


def parts_of(labels: list[str]) -> Tensor:
    """For each label, a row that picks itself, its kind and its role, so that a rare pair learns from its halves."""
    parts = sorted({part for label in labels for part in [label, *label.split()]})
    return torch.tensor([[float(part in [label, *label.split()]) for part in parts] for label in labels])


class Network(nn.Module):
    def __init__(self, vocabulary: Vocabulary) -> None:
        super().__init__()
        self.vocabulary = vocabulary
        step_count = len(vocabulary.steps)
        self.label_parts = parts_of(vocabulary.labels)
        self.spellings = nn.EmbeddingBag(len(vocabulary.spelling_hashes), WORD_SIZE, mode="sum", sparse=True)
        self.marks = nn.EmbeddingBag(len(vocabulary.marks), WORD_SIZE, mode="sum", padding_idx=0)
        self.layers = nn.ModuleList(
            nn.LSTM(size, STATE_SIZE, batch_first=True, bidirectional=True) for size in [WORD_SIZE, 2 * STATE_SIZE]
        )
        self.edges = nn.Linear(2 * STATE_SIZE, 2)
        self.step = nn.Linear(4 * STATE_SIZE, STEP_SIZE)
        self.names = nn.Linear(STEP_SIZE, step_count)
        self.subjects = nn.Embedding(step_count, STEP_SIZE + LABEL_SIZE)
        self.for_subject = nn.Linear(4 * STATE_SIZE, STEP_SIZE + LABEL_SIZE)
        self.for_label = nn.Linear(2 * STATE_SIZE, LABEL_SIZE)
        self.labels = nn.Linear(LABEL_SIZE, self.label_parts.shape[1])
        self.choices = nn.Linear(STEP_SIZE, sum(len(values) for _, values in vocabulary.choices))
        nn.init.normal_(self.spellings.weight, std=0.1)
        nn.init.normal_(self.marks.weight, std=0.1)
        nn.init.normal_(self.subjects.weight, std=0.3)
        #: Where each choice's values are among the outputs, padded to one width.
        sizes = torch.tensor([len(values) for _, values in vocabulary.choices])
        places = (sizes.cumsum(0) - sizes)[:, None] + torch.arange(vocabulary.allowed.shape[2])
        self.choice_places = places.clamp(max=self.choices.out_features - 1)

    def drop(self, values: Tensor, rate: float = DROPOUT) -> Tensor:
        """The same units are dropped all along a sentence."""
        if not self.training:
            return values
        shape = [len(values), *[1] * (values.dim() - 2), values.shape[-1]]
        return values * ((torch.rand(shape) >= rate) / (1 - rate)).to(values.dtype)

    def states(self, batch: Batch) -> Tensor:
        distinct, places = torch.unique(batch.words, return_inverse=True)
        rows = self.vocabulary.spellings[distinct]
        kept = rows > 0
        # The first row is the whole word's. It counts as much as its letter groups, which must do without it too.
        kept[:, 0] &= torch.rand(len(rows)) >= (WHOLE_WORD_DROPOUT if self.training else 0)
        shares = kept / kept[:, 1:].sum(1, keepdim=True).clamp(min=1)
        shares[:, 0] = 1
        counts = kept.sum(1)
        vectors = self.spellings(rows[kept], counts.cumsum(0) - counts, shares[kept])
        words = functional.embedding(places, vectors)
        if self.training:
            words = words * (torch.rand(*places.shape, 1) >= WORD_DROPOUT)
        inputs = words + self.marks(batch.marks.flatten(0, 1)).view_as(words)
        with torch.autocast("cpu", torch.bfloat16, enabled=self.training and HAS_HALF_PRECISION):
            lower = self.drop(self.layers[0](self.drop(inputs, 0.15))[0])
            upper: Tensor = self.layers[1](lower)[0]
        return self.drop((lower + upper).float(), 0.15)

    def forward(self, batch: Batch) -> Output:
        states = self.states(batch)
        inside = batch.step_of[batch.sentence_of] == batch.index[:, None]
        sizes = inside.sum(1, keepdim=True)
        # The tokens of a step are next to each other, so each token's step is its count of step starts so far.
        step_of_token = torch.repeat_interleave(sizes[:, 0])
        flat = states.flatten(0, 1)
        highest = (states.index_select(0, batch.sentence_of) - 100.0 * ~inside[..., None]).max(1).values
        mean = flat.new_zeros(len(sizes), flat.shape[1]).index_add(0, step_of_token, flat) / sizes
        pooled = torch.cat([highest, mean], 1)

        given = self.for_subject(pooled) + self.subjects(batch.subjects)
        for_choices, for_labels = given.split([STEP_SIZE, LABEL_SIZE], 1)
        hidden = (self.for_label(flat) + for_labels.index_select(0, step_of_token)).relu()
        labels = functional.linear(hidden, self.label_parts @ self.labels.weight, self.label_parts @ self.labels.bias)
        choices = self.choices(self.drop(for_choices.relu(), 0.1))[:, self.choice_places]
        starts, opens = self.edges(states).unbind(2)
        return Output(
            starts=starts,
            opens=opens,
            labels=labels.view(*starts.shape, -1),
            names=self.names(self.drop(self.step(pooled).relu())),
            choices=choices.masked_fill(~self.vocabulary.allowed[batch.subjects], -1e4),
        )
