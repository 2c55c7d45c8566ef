//! The sort and the ordered collections, against std's.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use rightmost_core::sorted::{SortedMap, SortedSet, grouped, sort, sort_by_key};
use rightmost_test_support::random;

fn pairs() -> impl Strategy<Value = Vec<(u8, u8)>> {
    vec((0..12_u8, any::<u8>()), 0..60)
}

#[test]
fn sorts_are_ordered_and_stable() {
    random::check(300, pairs(), |pairs| {
        let (mut ours, mut theirs) = (pairs.clone(), pairs);
        sort_by_key(&mut ours, |pair| pair.0);
        theirs.sort_by_key(|pair| pair.0);
        prop_assert_eq!(&ours, &theirs);
        sort(&mut ours);
        theirs.sort_unstable();
        prop_assert_eq!(ours, theirs);
        Ok(())
    });
}

#[test]
fn collections_agree_with_b_trees() {
    random::check(300, pairs(), |pairs| {
        let (mut set, mut tree_set) = (SortedSet::default(), BTreeSet::new());
        let (mut map, mut tree_map) = (SortedMap::default(), BTreeMap::<_, Vec<_>>::new());
        for &(key, value) in &pairs {
            prop_assert_eq!(set.contains(&key), tree_set.contains(&key));
            prop_assert_eq!(set.insert(key), tree_set.insert(key));
            map.entry(key, Vec::new).push(value);
            tree_map.entry(key).or_default().push(value);
            prop_assert_eq!(&map[key], &tree_map[&key]);
        }
        prop_assert_eq!(&SortedSet::from(Vec::from_iter(pairs.iter().map(|pair| pair.0))), &set);
        prop_assert_eq!(set.into_vec(), Vec::from_iter(tree_set));
        prop_assert!(map.iter().eq(tree_map.iter().map(|(&key, values)| (key, values))));
        prop_assert_eq!(grouped(pairs), Vec::from_iter(tree_map));
        Ok(())
    });
}
