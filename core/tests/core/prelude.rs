//! The prelude's iterators, against std's.

use proptest::collection::vec;
use proptest::prelude::*;
use rightmost_test_support::random;

/// Defines `results`, which uses whichever traits are in scope.
macro_rules! results {
    () => {
        pub fn results(pairs: &[(u8, u8)], limit: u8) -> Vec<String> {
            let (all, keys) = (|| pairs.iter().copied(), || pairs.iter().map(|pair| pair.0));
            let is_small = |key: u8| key < limit;
            let small = |key: u8| is_small(key).then_some(key);
            let (mut rest, mut visited, mut extended) = (keys(), Vec::new(), vec![limit]);
            keys().for_each(|key| visited.push(key));
            extended.extend(keys());
            extended.extend(&visited);
            let (smaller, larger): (Vec<_>, Vec<_>) = keys().partition(|&key| is_small(key));
            let (firsts, seconds): (Vec<_>, Vec<_>) = all().unzip();
            vec![
                format!("{:?}", Vec::from_iter(keys().rev().filter(|&key| is_small(key)))),
                format!("{:?}", Box::<[_]>::from_iter(keys().filter_map(small).chain(keys()))),
                format!("{:?}", Vec::from_iter(keys().flat_map(|key| limit..key).zip(all()))),
                format!("{:?}", Vec::from_iter(keys().map(small).flatten().enumerate().skip(1))),
                format!("{:?}", keys().map(small).collect::<Option<Vec<_>>>()),
                format!("{:?}", Vec::from_iter(keys().enumerate().rev())),
                keys().map(|key| char::from(b'a' + key)).collect::<String>(),
                format!("{:?}", (keys().any(is_small), keys().all(is_small))),
                format!("{:?}", (all().find(|pair| is_small(pair.0)), keys().find_map(small))),
                format!("{:?}", (rest.position(is_small), rest.next(), rest.len(), rest.last())),
                format!("{:?}", (all().min(), all().max(), keys().map(u32::from).sum::<u32>())),
                format!("{:?}", (all().min_by_key(|it| it.0), all().max_by_key(|it| it.0))),
                format!("{:?}", keys().fold(0_u8, |so_far, key| so_far.wrapping_mul(3) ^ key)),
                format!("{:?}", (keys().filter_map(small).count(), keys().eq(smaller.clone()))),
                format!("{:?}", (visited, extended, smaller, larger, firsts, seconds)),
            ]
        }
    };
}

#[no_implicit_prelude]
mod ours {
    use ::rightmost_core::prelude::*;

    results!();
}

#[allow(clippy::map_flatten, reason = "each method is under test")]
mod theirs {
    results!();
}

#[test]
fn methods_give_what_those_of_std_give() {
    random::check(500, (vec((0..6_u8, any::<u8>()), 0..12), 0..7_u8), |(pairs, limit)| {
        prop_assert_eq!(ours::results(&pairs, limit), theirs::results(&pairs, limit));
        Ok(())
    });
}
