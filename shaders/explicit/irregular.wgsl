// Gives each invocation a node from the list of irregular cells: see src/schemes/explicit/gpu/irregular-cells.ts.

@group(0) @binding(11) var<uniform> nodeCounts: NodeCounts;

// Whether a pass that reaches this many cells from the bodies has work at a node. The list is sorted by that distance.
fn isInReach(node: u32, reach: i32) -> bool {
  return step.open != 0 && node < nodeCounts.within[reach].x;
}
