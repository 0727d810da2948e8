"""Reads the examples that export.ts wrote, and cuts them into batches."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

TOKENS_PER_BATCH = 1400


class Vocabulary:
    def __init__(self, folder: Path) -> None:
        stored = json.loads((folder / "vocabulary.json").read_text())
        self.header: dict[str, object] = stored["header"]
        self.steps: list[str] = stored["header"]["steps"]
        self.labels: list[str] = stored["header"]["labels"]
        self.marks: list[str] = stored["header"]["marks"]
        self.choices: list[tuple[str, list[str]]] = stored["header"]["choices"]
        self.spelling_hashes: list[int] = stored["spellingHashes"]
        self.vote_hashes: list[int] = stored["voteHashes"]
        self.mark_columns: int = stored["markColumns"]
        longest = max(map(len, stored["words"]))
        #: For each word, the rows of its spellings. Row 0 is padding, or a spelling that was not kept.
        self.spellings = torch.tensor([rows + [0] * (longest - len(rows)) for rows in stored["words"]])
        most = max(len(values) for _, values in self.choices)
        #: Request, choice, value: whether the specs allow it. Value 0 is "not said".
        self.allowed = torch.tensor(
            [
                [
                    [i == 0 or (i < len(values) and values[i] in allowed.get(key, [])) for i in range(most)]
                    for key, values in self.choices
                ]
                for allowed in stored["allowed"]
            ]
        )


@dataclass
class Batch:
    """Sentences of one length, so that none is padded."""

    words: Tensor
    labels: Tensor
    opens: Tensor
    #: The index of each token's step within its sentence.
    step_of: Tensor
    marks: Tensor
    is_bare: Tensor
    is_english: Tensor
    #: From here on, one row for each step.
    sentence_of: Tensor
    index: Tensor
    #: Its place among all steps of the examples.
    numbers: Tensor
    names: Tensor
    #: The request whose spans and choices the step has: its own, or the one that it revises.
    subjects: Tensor
    choices: Tensor


class Examples:
    def __init__(self, folder: Path, names: list[str], vocabulary: Vocabulary) -> None:
        def read(ending: str, width: int) -> Tensor:
            parts = [np.fromfile(folder / f"{name}.{ending}", dtype=np.int32) for name in names]
            return torch.from_numpy(np.concatenate(parts)).view(-1, width)

        self.tokens = read("tokens", 4 + vocabulary.mark_columns)
        self.steps = read("steps", 2 + len(vocabulary.choices))
        self.lengths, self.step_counts, self.is_bare, self.is_english = read("sentences", 4).long().unbind(1)
        #: The rows of all steps' votes, and how many of them each step has.
        self.votes, self.vote_counts = read("votes", 1)[:, 0], read("ballots", 1)[:, 0].long()
        self.first_vote = self.vote_counts.cumsum(0) - self.vote_counts
        self.first_token = self.lengths.cumsum(0) - self.lengths
        self.first_step = self.step_counts.cumsum(0) - self.step_counts

    def groups(self, share_of_bare: float = 1) -> list[Tensor]:
        """The sentences of each batch, in random order."""
        is_used = (self.is_bare == 0) | (torch.rand(len(self.lengths)) < share_of_bare)
        groups: list[Tensor] = []
        for length in sorted(set(self.lengths[is_used].tolist())):
            alike = (is_used & (self.lengths == length)).nonzero()[:, 0]
            groups += alike[torch.randperm(len(alike))].chunk(-(-len(alike) * length // TOKENS_PER_BATCH))
        return [groups[i] for i in torch.randperm(len(groups)).tolist()]

    def batch(self, group: Tensor) -> Batch:
        rows = self.tokens[self.first_token[group, None] + torch.arange(int(self.lengths[group[0]]))].long()
        counts = self.step_counts[group]
        sentence_of = torch.repeat_interleave(counts)
        index = torch.arange(len(sentence_of)) - (counts.cumsum(0) - counts)[sentence_of]
        numbers = self.first_step[group][sentence_of] + index
        steps = self.steps[numbers].long()
        return Batch(
            words=rows[..., 0],
            labels=rows[..., 1],
            opens=rows[..., 2],
            step_of=rows[..., 3],
            marks=rows[..., 4:],
            is_bare=self.is_bare[group].bool(),
            is_english=self.is_english[group].bool(),
            sentence_of=sentence_of,
            index=index,
            numbers=numbers,
            names=steps[:, 0],
            subjects=steps[:, 1],
            choices=steps[:, 2:],
        )
