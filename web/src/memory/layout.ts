// Where heap blocks go: lists run to the right and wrap, trees spread downwards.

import type { Block } from "../api/trace";
import type { Shape } from "./shapes";

const LINK_GAP = 28;
const ROW_GAP = 40;
const SIBLING_GAP = 12;

export interface Size {
  width: number;
  height: number;
}

export interface Placement {
  block: Block;
  x: number;
  y: number;
  /** It hangs under the block that points at it. */
  isBelowParent: boolean;
}

/** Some blocks, placed relative to their own top left corner. The first is their root. */
export class Group implements Size {
  readonly placements: Placement[] = [];
  width = 0;
  height = 0;

  add(other: Group, x: number, y: number, isBelowParent = false): this {
    other.placements.forEach((placement, index) => {
      const hangs = placement.isBelowParent || (index === 0 && isBelowParent);
      this.placements.push({
        block: placement.block,
        x: placement.x + x,
        y: placement.y + y,
        isBelowParent: hangs,
      });
    });
    this.width = Math.max(this.width, x + other.width);
    this.height = Math.max(this.height, y + other.height);
    return this;
  }
}

export class Layout {
  constructor(private readonly sizeOf: (block: Block) => Size) {}

  forest(shapes: Shape[], width: number): Group {
    return this.flow(
      shapes.map((shape) => this.shape(shape, width)),
      width,
    );
  }

  private shape(shape: Shape, width: number): Group {
    if (shape.branches.length > 1) return this.tree(shape, width);
    return shape.branches.length === 1 ? this.list(shape, width) : this.fan(shape, width);
  }

  private single(block: Block): Group {
    const group = Object.assign(new Group(), this.sizeOf(block));
    group.placements.push({ block, x: 0, y: 0, isBelowParent: false });
    return group;
  }

  private flow(groups: Group[], width: number): Group {
    const result = new Group();
    let x = 0;
    let y = 0;
    for (const group of groups) {
      if (x > 0 && x + group.width > width) [x, y] = [0, result.height + ROW_GAP];
      result.add(group, x, y);
      x += group.width + LINK_GAP;
    }
    return result;
  }

  /** A block with what it points at stacked on its right, as for a table of rows or buckets. */
  private fan({ block, attached }: Shape, width: number): Group {
    const result = this.single(block);
    const x = result.width + LINK_GAP * 2;
    let y = 0;
    for (const child of attached) {
      const group = this.shape(child, width - x);
      result.add(group, x, y);
      y += group.height + SIBLING_GAP * 1.5;
    }
    return result;
  }

  private list(first: Shape, width: number): Group {
    const nodes: Group[] = [];
    for (let shape: Shape | null | undefined = first; shape; shape = shape.branches[0]) {
      if (shape.branches.length > 1) {
        nodes.push(this.tree(shape, width));
        break;
      }
      const node = this.single(shape.block);
      for (const child of shape.attached)
        node.add(this.shape(child, width), 0, node.height + ROW_GAP, true);
      nodes.push(node);
    }
    return this.flow(nodes, width);
  }

  private tree({ block, branches, attached }: Shape, width: number): Group {
    const root = this.single(block);
    const children = new Group();
    // In a binary tree a missing child keeps some room, so that an only child leans its own way.
    const vacancy = branches.length === 2 && branches.some(Boolean) ? root.width / 2 : 0;
    let x = 0;
    for (const child of [...attached, ...branches]) {
      const group = child && this.shape(child, width);
      if (group) children.add(group, x, 0, true);
      x += group ? group.width + SIBLING_GAP : vacancy + (vacancy && SIBLING_GAP);
    }
    if (children.placements.length === 0) return root;
    const span = x - SIBLING_GAP;
    const result = new Group().add(root, Math.max(0, (span - root.width) / 2), 0);
    return result.add(children, Math.max(0, (root.width - span) / 2), root.height + ROW_GAP);
  }
}
