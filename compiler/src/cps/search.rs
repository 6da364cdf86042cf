//! Searches of any directed graph: of calls, of mentions, or of the flow of values.

use cranelift_entity::{EntityRef, SecondaryMap};

/// The strongly connected components of a graph, each after those that it points to.
/// This is Tarjan's algorithm, with its own stack.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut lowest = vec![UNSEEN; edges.len()];
    let (mut found, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut entering = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, position, edge)) = path.last_mut() else {
                break;
            };
            match edges[*node].get(*edge) {
                Some(&next) if lowest[next] == UNSEEN => entering = Some(next),
                Some(&next) => {
                    lowest[*node] = lowest[*node].min(lowest[next]);
                    *edge += 1;
                }
                None => {
                    if lowest[*node] == *position {
                        let component = open.split_off(*position - 1);
                        for &member in &component {
                            lowest[member] = DONE;
                        }
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

/// Marks every node that can be reached from `pending`.
pub fn flood<K: EntityRef>(
    mut pending: Vec<K>,
    edges: &SecondaryMap<K, Vec<K>>,
) -> SecondaryMap<K, bool> {
    let mut reached = SecondaryMap::new();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            pending.extend(&edges[node]);
        }
    }
    reached
}

/// Marks the given nodes.
pub fn membership<K: EntityRef>(nodes: &[K]) -> SecondaryMap<K, bool> {
    let mut is_member = SecondaryMap::new();
    for &node in nodes {
        is_member[node] = true;
    }
    is_member
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn components_come_after_what_they_point_to() {
        let edges = [vec![1], vec![2, 3], vec![1], vec![], vec![4, 0]];
        assert_eq!(components(&edges), [vec![3], vec![1, 2], vec![0], vec![4]]);
    }
}
