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
from pairs.comparing import assert_same
from pairs.covering import all_pairs, completed, covering_array, pairs_in
from pairs.features import BARRED, FEATURES, REFUSED, build, has_an_answer
from pairs.solving import joined, new_filter, solve
from pairs.two_ranks import solve_on_two_ranks

SEED = int(os.environ.get("PARAVEM_PAIRS_SEED", 1))
MINUTES = float(os.environ.get("PARAVEM_PAIRS_MINUTES", 0))
REPLAY = os.environ.get("PARAVEM_PAIRS_MODEL")

CHECKS = [heat_balances, invariance.superposing, invariance.rotating_moving_and_scaling, invariance.renumbering,
          invariance.splitting_into_blocks, invariance.celsius, changes.changing_settings]

RICH = {"geometry": "ring", "cell": "polygon", "materials": "two", "elsewhere": "Boundary Value",
        **dict.fromkeys(["Temperature", "Heat Flux", "Convection", "Power", "Contact"], "yes")}
# The filter keeps other things between runs in each of these, so each gets every change.
WALKS = [{**RICH, **own} for own in ({"cell": "triangle", "order": "2"}, {"time": "Backward Euler"},
                                     {"Radiation": "yes"}, {"tolerance": "yes"})]


def drawn(seed):
    chance = random.Random(seed)
    return [(chance.randrange(10**6), choice) for choice in covering_array(FEATURES, BARRED, has_an_answer, chance)]


def unusual(choice):
    return {feature: name for feature, name in choice.items() if name != next(iter(FEATURES[feature]))}


class Pairs(harness.TestCase):
    @contextlib.contextmanager
    def trying(self, check, seed, choice):
        """Records a failure, and goes on."""
        with self.subTest(f"{check}: PARAVEM_PAIRS_MODEL='{json.dumps([seed, unusual(choice)])}'"):
            yield

    def check_models(self, recipes, deadline=float("inf")):
        shared = []
        for recipe in itertools.takewhile(lambda _: time.monotonic() < deadline, recipes):
            answer = None
            with self.trying("solving", *recipe):
                model = build(*recipe)
                answer = solve(model.mesh.grid(), model.settings)
            if answer is None:
                continue
            for check in CHECKS:
                with self.trying(check.__name__, *recipe):
                    check(model, answer)
            if model.choice["ranks"] == "2":
                shared.append((model, answer))
        for (model, answer), pieces in zip(shared, shared and solve_on_two_ranks([model for model, _ in shared])):
            with self.trying("two ranks", model.seed, model.choice):
                self.assertEqual([piece for piece in pieces if isinstance(piece, str)], [])
                assert_same(joined(pieces), answer, model.settings)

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
                with new_filter(model.mesh.grid(), model.settings) as step:
                    self.assert_fails(step, *REFUSED[pair])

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
        with new_filter(models[0].mesh.grid(), {}) as step:
            self.assertEqual(set(step.ListProperties()) - changed - changes.NOT_CHANGED, set())


harness.main()
