// Finds the lists and trees among the heap's blocks, by following their pointers.

import { isCut, isPointer, isScalar, type Block, type Types, type Value } from "../api/trace";

/** A block in a spanning forest of the heap. */
export interface Shape {
  block: Block;
  /** One for each member that can lead on to a block of the same type: one in a list, more in a tree. */
  branches: (Shape | null)[];
  /** The other blocks that it points at, such as its strings. */
  attached: Shape[];
}

interface Link {
  member: string;
  to: Block | undefined;
  isRecursive: boolean;
}

/** Until a second node exists, only the name tells that a member points backwards. */
const BACKWARD_NAME = /^(prev|previous|parent|back|up)$/i;

function linksOf(block: Block, blocks: Map<number, Block>, types: Types): Link[] {
  const links: Link[] = [];
  const visit = (value: Value, typeId: number | null | undefined, member: string): void => {
    const type = types[typeId ?? -1];
    if (isScalar(value) || isPointer(value)) {
      const to =
        isPointer(value) && value.target?.kind === "heap"
          ? blocks.get(value.target.address)
          : undefined;
      const isRecursive =
        block.length === undefined && type?.kind === "pointer" && type.target === block.type_id;
      if (to ?? isRecursive) links.push({ member, to, isRecursive });
    } else if (Array.isArray(value)) {
      value.forEach((item, index) => visit(item, type?.target, `${member}/${index}`));
    } else if (!isCut(value)) {
      for (const [name, item] of Object.entries(value))
        visit(item, type?.members?.find((each) => each.name === name)?.type_id, name);
    }
  };
  visit(block.value, block.type_id, "");
  return links;
}

class Forest {
  private readonly links = new Map<Block, Link[]>();
  private readonly taken = new Set<Block>();

  constructor(
    private readonly heap: Block[],
    types: Types,
  ) {
    const blocks = new Map(heap.map((block) => [block.address, block]));
    for (const block of heap) {
      this.links.set(
        block,
        linksOf(block, blocks, types).filter(
          (link) => !(link.isRecursive && BACKWARD_NAME.test(link.member)),
        ),
      );
    }
    this.dropBackwardLinks();
  }

  /** Two members that undo each other make a doubly linked list, not a tree. One is enough to follow. */
  private dropBackwardLinks(): void {
    const recursive = (block: Block | undefined): Link[] =>
      (block && this.links.get(block))?.filter((link) => link.isRecursive) ?? [];
    const doublyLinked = this.heap.filter((block) => {
      const links = recursive(block);
      return links.length === 2 && recursive(links[1]?.to)[0]?.to === block;
    });
    const typeIds = new Set(doublyLinked.map((block) => block.type_id));
    for (const [block, links] of this.links) {
      if (!typeIds.has(block.type_id)) continue;
      const [backward] = recursive(block);
      this.links.set(
        block,
        links.filter((link) => link !== backward),
      );
    }
  }

  /** Blocks that nothing in the heap points at come first. In a ring, the nearest to a variable does. */
  grow(): Shape[] {
    const pointedAt = new Set([...this.links.values()].flat().map((link) => link.to));
    const sources = this.heap
      .filter((block) => !pointedAt.has(block))
      .sort((a, b) => a.address - b.address);
    return [...sources, ...this.heap].flatMap((block) =>
      this.take(block) ? [this.shape(block, undefined)] : [],
    );
  }

  private take(block: Block | undefined): block is Block {
    if (!block || this.taken.has(block)) return false;
    this.taken.add(block);
    return true;
  }

  private shape(block: Block, parent: Block | undefined): Shape {
    const links = (this.links.get(block) ?? []).filter((link) => !parent || link.to !== parent);
    // A block claims all its children before any of them claims a sibling.
    const children = links.map(({ to }) => (this.take(to) ? to : null));
    const shape: Shape = { block, branches: [], attached: [] };
    links.forEach(({ isRecursive }, index) => {
      const child = children[index];
      const grown = child ? this.shape(child, block) : null;
      if (isRecursive) shape.branches.push(grown);
      else if (grown) shape.attached.push(grown);
    });
    return shape;
  }
}

export function findShapes(heap: Block[], types: Types): Shape[] {
  return new Forest(heap, types).grow();
}
