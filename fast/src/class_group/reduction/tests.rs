use super::*;
use crate::Options;
use crate::check::Entry;

/// Replaying the steps on each column must give the matrix, and clear every column that is gone.
#[test]
fn the_steps_lead_from_the_relations_to_the_matrix() {
    let (options, mut rng) = (Options::default(), fastrand::Rng::with_seed(1));
    let context = Context::new(&options);
    for (width, largest) in [
        (5, 3),
        (16, 2),
        (16, 127),
        (12, 127),
        (40, 2),
        (300, 2),
        (300, 20_000),
        (100, i32::MAX),
    ] {
        let mut row = || -> Vec<Entry> {
            let mut entry = |j: u32| {
                let size = if rng.u8(..8) == 0 {
                    rng.i32(1..=largest)
                } else {
                    1
                };
                (rng.u32(..j + 3) < 2).then_some((j, if rng.bool() { size } else { -size }))
            };
            (0..width as u32).rev().filter_map(&mut entry).collect()
        };
        let relations: Vec<Vec<Entry>> = (0..width + 10).map(|_| row()).collect();
        let rows = || relations.iter().map(Vec::as_slice);
        let sparse = sparse::reduce(rows(), width, 2..4, &context).unwrap();
        let starts = [sparse, dense::unreduced(rows(), width, 2..4)];
        let narrow = narrow::reduce(rows(), width, 2..4);
        assert!(narrow.is_some() || width > 16 || largest > 3);
        let reductions = starts.map(|start| dense::reduce(start, &context).unwrap());
        for reduction in reductions.into_iter().chain(narrow) {
            assert_eq!(reduction.columns[..reduction.kept], [2, 3]);
            assert_eq!(reduction.rows.len(), reduction.columns.len() + 10);
            assert!(width < 40 || reduction.columns.len() < width);
            for column in 0..width {
                let entry = |row: &[Entry]| {
                    row.iter()
                        .find(|e| e.0 as usize == column)
                        .map_or(0, |e| e.1.into())
                };
                let found = reduction.follow(rows().map(entry).collect(), |a, k, b| a + k * b);
                let position = reduction.columns.iter().position(|&j| j == column);
                let expected = reduction
                    .matrix
                    .iter_rows()
                    .map(|row| position.map_or(0, |j| row[j]));
                assert_eq!(found, expected.collect::<Vec<i64>>());
            }
        }
    }
}
