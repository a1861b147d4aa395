"""Small models that between them have every pair of features, held to what must be true whatever the answer.

PARAVEM_PAIRS_SEED draws other models, and PARAVEM_PAIRS_MINUTES goes on with the seeds after it for that long. A
failure prints the PARAVEM_PAIRS_MODEL that runs its model alone."""
import contextlib
import itertools
import json
import os
import random
import sys
import time
import unittest

import harness
from pairs import changes, invariance
from pairs.balance import heat_balances
from pairs.comparing import Mismatch, assert_same, with_exact_quadrature
from pairs.covering import all_pairs, completed, covering_array, pairs_in
from pairs.expressions import is_nonlinear
from pairs.features import BARRED, FEATURES, REFUSED, build, has_an_answer, is_quick
from pairs.solving import joined, new_filter, producer, solve
from pairs.two_ranks import solve_on_two_ranks

SEED = int(os.environ.get("PARAVEM_PAIRS_SEED", 1))
MINUTES = float(os.environ.get("PARAVEM_PAIRS_MINUTES", 0))
REPLAY = os.environ.get("PARAVEM_PAIRS_MODEL")

if not MINUTES:
    # Starting threads takes a third of the time of such small solves.
    os.environ.setdefault("VTK_SMP_MAX_THREADS", "1")

CHECKS = [heat_balances, invariance.superposing, invariance.continuing]
# This takes as long as all others together, so the short run changes settings in the models of WALKS only.
if MINUTES or REPLAY:
    CHECKS.append(changes.changing_a_setting)
# These move the quadrature points, as two ranks do.
MOVING_CHECKS = [invariance.posing_anew, invariance.splitting_into_blocks]

RICH = {"geometry": "ring", "cell": "quad", "materials": "two", "elsewhere": "Boundary Value",
        **dict.fromkeys(["Temperature", "Heat Flux", "Convection", "Power", "Contact"], "yes")}
# The filter keeps other things between runs in each of these, so each gets every change.
WALKS = [{**RICH, **own} for own in ({"cell": "triangle", "order": "2"}, {"time": "Backward Euler"},
                                     {"Radiation": "yes"}, {"tolerance": "yes"})]


def drawn(seed):
    """The short run has quick models only."""
    chance = random.Random(seed)
    is_sound = has_an_answer if seed > SEED else lambda choice: has_an_answer(choice) and is_quick(choice)
    choices = covering_array(FEATURES, BARRED, is_sound, chance)
    return [(chance.randrange(10**6), choice) for choice in choices]


def unusual(choice):
    return {feature: name for feature, name in choice.items() if name != next(iter(FEATURES[feature]))}


def integrated_exactly(model, answer):
    """Too slow for all models, so only for one that has failed with the default rule."""
    model = model.having(settings=with_exact_quadrature(model.settings, answer))
    return model, solve(model.mesh.grid(), model.settings)


def assert_same_on_ranks(model, answer, pieces):
    assert not any(isinstance(piece, str) for piece in pieces), [piece for piece in pieces if isinstance(piece, str)]
    assert_same(joined(pieces), answer, model.settings)


class Pairs(harness.TestCase):
    @contextlib.contextmanager
    def trying(self, check, seed, choice):
        """Records a failure, and goes on."""
        label = f"{check}: PARAVEM_PAIRS_MODEL='{json.dumps([seed, unusual(choice)])}'"
        with self.subTest(label):
            try:
                yield
            except Exception as error:
                if MINUTES:
                    print(f"Failed in {label}\n{error}", file=sys.__stderr__, flush=True)
                raise

    def check_on_ranks(self, solved, may_retry=True):
        again = []
        for (model, answer), pieces in zip(solved, solved and solve_on_two_ranks([model for model, _ in solved])):
            with self.trying("two ranks", model.seed, model.choice):
                try:
                    assert_same_on_ranks(model, answer, pieces)
                except Mismatch:
                    if not (may_retry and is_nonlinear(model.settings)):
                        raise
                    again.append(integrated_exactly(model, answer))
        if again:
            self.check_on_ranks(again, may_retry=False)

    def check_models(self, recipes, deadline=float("inf")):
        shared = []
        for recipe in itertools.takewhile(lambda _: time.monotonic() < deadline, recipes):
            answer = None
            with self.trying("solving", *recipe):
                model = build(*recipe)
                answer = solve(model.mesh.grid(), model.settings)
            if answer is None:
                continue
            for check in CHECKS + MOVING_CHECKS:
                with self.trying(check.__name__, *recipe):
                    try:
                        check(model, answer)
                    except Mismatch:
                        if not (check in MOVING_CHECKS and is_nonlinear(model.settings)):
                            raise
                        check(*integrated_exactly(model, answer))
            if model.choice["ranks"] == "2":
                shared.append((model, answer))
        self.check_on_ranks(shared)

    @unittest.skipUnless(REPLAY, "no model is given")
    def test_the_given_model(self):
        recipe = json.loads(REPLAY)
        print(build(*recipe).settings, file=sys.__stderr__)
        self.check_models([recipe])
        if unusual(recipe[1]) in map(unusual, WALKS):
            changes.walk(build(*recipe), changes.CHANGES)

    @unittest.skipIf(REPLAY, "one model is given")
    def test_every_pair_of_features(self):
        recipes = drawn(SEED)
        self.assertEqual(set().union(*(pairs_in(choice) for _, choice in recipes)), all_pairs(FEATURES) - BARRED)
        deadline = time.monotonic() + 60 * MINUTES
        self.check_models(recipes)
        for seed in itertools.takewhile(lambda _: time.monotonic() < deadline, itertools.count(SEED + 1)):
            print(f"Seed {seed}", file=sys.__stderr__)
            self.check_models(drawn(seed), deadline)

    @unittest.skipIf(REPLAY, "one model is given")
    def test_what_cannot_be_done_is_refused_by_name(self):
        chance = random.Random(SEED)
        for pair in sorted(REFUSED, key=sorted):
            # Finding a Tolerance takes a solve, so only the pair itself may ask for one.
            choice = completed({"tolerance": "no", **dict(pair)}, FEATURES, BARRED, has_an_answer, chance)
            with self.trying(f"refusing {sorted(pair)}", SEED, choice):
                model = build(SEED, choice)
                self.assert_fails(new_filter(producer(model.mesh.grid()), model.settings), *REFUSED[pair])

    @unittest.skipIf(REPLAY, "one model is given")
    def test_the_manual_lists_what_is_refused(self):
        section = (harness.SOURCE / "docs/solve.md").read_text().split("## What cannot be combined")[1].split("##")[0]
        for phrases in REFUSED.values():
            self.assertTrue(any(all(phrase in line for phrase in phrases) for line in section.splitlines()), phrases)

    @unittest.skipIf(REPLAY, "one model is given")
    def test_every_setting_changed_alone(self):
        felt = set()
        for choice in WALKS:
            with self.trying("changing every setting", SEED, choice):
                felt |= changes.walk(build(SEED, choice), changes.CHANGES)
        self.assertEqual(set(changes.CHANGES) - felt - changes.BESIDE_THE_ANSWER, set())

    @unittest.skipIf(REPLAY, "one model is given")
    def test_no_setting_is_left_unchanged(self):
        models = [build(SEED, choice) for choice in WALKS]
        changed = {name for model in models for edits in changes.CHANGES.values()
                   for edit in edits({**changes.DEFAULTS, **model.settings}) for name in edit}
        step = new_filter(producer(models[0].mesh.grid()), {})
        self.assertEqual(set(step.ListProperties()) - changed - changes.READ_ONLY, set(), "Add them to CHANGES.")


harness.main()
