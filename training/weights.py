"""Writes the weights in the format that src/language/network/weights.ts reads."""

import json
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from network import Network
from votes import Votes


def matrices_of(network: Network) -> dict[str, tuple[Tensor, Tensor | None]]:
    """Each matrix with its bias."""
    state = network.state_dict()
    tables = ["spellings", "marks", "subjects"]
    linear = ["edges", "step", "names", "for_subject", "for_label", "choices"]
    matrices = {name: (state[f"{name}.weight"], state.get(f"{name}.bias")) for name in tables + linear}
    matrices["labels"] = (network.label_parts @ state["labels.weight"], network.label_parts @ state["labels.bias"])
    for layer in range(len(network.layers)):
        for way, ending in [("forward", "l0"), ("backward", "l0_reverse")]:
            kinds = ["weight_ih", "weight_hh", "bias_ih", "bias_hh"]
            from_input, from_state, *biases = (state[f"layers.{layer}.{kind}_{ending}"] for kind in kinds)
            matrices[f"{way}{layer}"] = (torch.cat([from_input, from_state], 1), biases[0] + biases[1])
    return matrices


def write_weights(file: Path, network: Network, votes: Votes, calibration: dict[str, float]) -> None:
    """A header in JSON after its length, the two lists of hashes, then each matrix: scales, biases and bytes."""
    vocabulary = network.vocabulary
    body = [np.array(vocabulary.spelling_hashes + vocabulary.vote_hashes, dtype="<u4").tobytes()]
    shapes = []
    for name, (matrix, bias) in matrices_of(network).items():
        scales = matrix.abs().amax(1).clamp(min=1e-8) / 127
        shapes.append([name, *matrix.shape, bias is not None])
        body += [part.numpy().astype("<f4").tobytes() for part in [scales, bias] if part is not None]
        body.append((matrix / scales[:, None]).round().to(torch.int8).numpy().tobytes())
    scales, whole = votes.rounded()
    halves = torch.nn.functional.pad(whole, (0, whole.shape[1] % 2)).to(torch.int8)
    packed = (halves[:, 0::2] & 15) | (halves[:, 1::2] << 4)
    shapes.append(["votes", *packed.shape, False])
    body += [scales.numpy().astype("<f4").tobytes(), packed.numpy().tobytes()]
    header = json.dumps({**vocabulary.header, "calibration": calibration, "matrices": shapes}).encode()
    header += b" " * (-len(header) % 4)
    file.write_bytes(len(header).to_bytes(4, "little") + header + b"".join(body))
