//! The graph algorithms that games need, on vertices numbered from 0.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

/// The strongly connected components, each after all those that it leads to. Within one, a vertex tends
/// to come after its successors.
pub fn components(vertices: usize, arcs: impl IntoIterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(vertices, 0);
    for _ in 0..vertices {
        graph.add_node(());
    }
    graph.extend_with_edges(arcs.into_iter().map(|(from, to)| (NodeIndex::new(from), NodeIndex::new(to))));
    let (found, mut component_of) = (kosaraju_scc(&graph), vec![0; vertices]);
    for (number, component) in found.iter().enumerate() {
        component.iter().for_each(|vertex| component_of[vertex.index()] = number);
    }
    let mut components = vec![Vec::new(); found.len()];
    let mut search = DfsPostOrder::empty(&graph);
    for root in graph.node_indices() {
        search.move_to(root);
        while let Some(vertex) = search.next(&graph) {
            components[component_of[vertex.index()]].push(vertex.index());
        }
    }
    components
}

/// For each vertex, the fewest arcs that lead to it from one of `roots`, if any do.
pub fn distances(
    vertices: usize,
    arcs: impl IntoIterator<Item = (usize, usize)>,
    roots: impl IntoIterator<Item = usize>,
) -> Vec<Option<usize>> {
    let mut successors = vec![Vec::new(); vertices];
    for (from, to) in arcs {
        successors[from].push(to);
    }
    let mut distances = vec![None; vertices];
    let mut queue: std::collections::VecDeque<_> = roots.into_iter().map(|root| (root, 0)).collect();
    while let Some((vertex, distance)) = queue.pop_front() {
        if distances[vertex].is_none() {
            distances[vertex] = Some(distance);
            queue.extend(successors[vertex].iter().map(|&next| (next, distance + 1)));
        }
    }
    distances
}
