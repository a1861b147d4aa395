"""Covering arrays. A value is (feature, name), a pair is a frozenset of two, and a choice maps features to names."""
from itertools import combinations

CANDIDATES = 12


def pairs_in(choice):
    return set(map(frozenset, combinations(choice.items(), 2)))


def all_pairs(features):
    return {frozenset([(a, x), (b, y)]) for a, b in combinations(features, 2) for x in features[a] for y in features[b]}


def completed(start, features, barred, is_sound, chance, wanted=frozenset()):
    """A sound choice that has the values of `start`, no other barred pair, and many of those wanted.
    `is_sound` is asked of unfinished choices too."""
    for attempt in range(200):
        choice = dict(start)
        for feature in chance.sample(list(features), len(features)):
            gains = {}
            for name in [] if feature in start else features[feature]:
                made = {frozenset([(feature, name), value]) for value in choice.items()}
                if not made & barred and is_sound({**choice, feature: name}):
                    # Greed may lead to the same dead end each time.
                    gains[name] = len(made & wanted) * (attempt < 20) + chance.random()
            if gains:
                choice[feature] = max(gains, key=gains.get)
        if len(choice) == len(features) and is_sound(choice):
            return {feature: choice[feature] for feature in features}
    raise AssertionError(f"No model has {start}. Bar the pair in features.py.")


def covering_array(features, barred, is_sound, chance):
    wanted, choices = all_pairs(features) - barred, []
    while wanted:
        # Sorted, since the order of a set differs from run to run. Features with many values set the array's length.
        start = max(sorted(map(sorted, wanted)),
                    key=lambda pair: len(features[pair[0][0]]) * len(features[pair[1][0]]) + chance.random())
        candidates = [completed(dict(start), features, barred, is_sound, chance, wanted) for _ in range(CANDIDATES)]
        choices.append(max(candidates, key=lambda choice: len(pairs_in(choice) & wanted)))
        wanted -= pairs_in(choices[-1])
    return choices
