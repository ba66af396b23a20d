// The way that an arrow takes from a pointer to its target. Pure geometry.

export interface Point {
  x: number;
  y: number;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** One cubic Bézier curve, going on from wherever the last one ended. */
export type Curve = [Point, Point, Point];

export interface Ends {
  from: Point;
  to: Box;
  /** The right edge of the frames. Arrows from them turn in the gap beyond it. */
  framesEdge: number;
  fromHeap: boolean;
  toHeap: boolean;
  /** The target's sides are taken, by other elements of its array or by other blocks. */
  isHemmedIn: boolean;
  /** The target is a tree's child, or the like. */
  hangsBelow: boolean;
}

/** How far from a row of boxes an arrow runs along it. The two kinds keep out of each other's way. */
const HEAP_LANE = 13;
const FRAME_LANE = 20;
const CORNER = 16;
const GAP_TURN = 46;

function middle(box: Box): Point {
  return { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
}

function straight(to: Point): Curve {
  return [to, to, to];
}

/** Leaves level and arrives level. */
function sideways(from: Point, to: Point): Curve {
  const x = (from.x + to.x) / 2;
  return [{ x, y: from.y }, { x, y: to.y }, to];
}

/** Leaves upright and arrives upright. */
function upright(from: Point, to: Point): Curve {
  const y = (from.y + to.y) / 2;
  return [{ x: from.x, y }, { x: to.x, y }, to];
}

function corner(bend: Point, to: Point): Curve {
  return [bend, bend, to];
}

function intoLeft({ from, to, fromHeap, framesEdge }: Ends): Curve[] {
  // Level where it can be, as between the nodes of a list.
  const inset = Math.min(12, (to.bottom - to.top) / 2);
  const end = { x: to.left, y: Math.min(Math.max(from.y, to.top + inset), to.bottom - inset) };
  // It first gets clear of the box that it starts in.
  const clear = {
    x: Math.min(fromHeap ? from.x + CORNER : framesEdge, to.left - CORNER),
    y: from.y,
  };
  return [straight(clear), sideways(clear, { x: end.x - 8, y: end.y }), straight(end)];
}

function intoRight({ from, to, fromHeap, framesEdge }: Ends): Curve[] {
  const end = { x: to.right, y: middle(to).y };
  const x =
    Math.max(fromHeap ? 0 : framesEdge, from.x, to.right) +
    22 +
    Math.min(Math.abs(end.y - from.y) / 6, 30);
  return [[{ x, y: from.y }, { x, y: end.y }, end]];
}

/** Runs along the target's row, and turns into its top or bottom. */
function alongLane({ from, to, fromHeap, toHeap, framesEdge }: Ends): Curve[] {
  const lane = fromHeap ? HEAP_LANE : FRAME_LANE;
  const side = from.y < to.top ? -1 : 1;
  const direction = Math.sign(middle(to).x - from.x) || 1;
  // Off centre, so that arrows in and out of one block stay apart.
  const x = middle(to).x - direction * Math.max((to.right - to.left) / 2 - 20, 0);
  const end = { x, y: side < 0 ? to.top : to.bottom };
  if (Math.abs(x - from.x) < 2 * CORNER && Math.abs(end.y - from.y) > lane)
    return [upright(from, end)];

  const isAmongFrames = !fromHeap && !toHeap;
  const y = isAmongFrames && side * (from.y - end.y) > lane / 2 ? from.y : end.y + side * lane;
  const turn = [straight({ x: x - direction * CORNER, y }), corner({ x, y }, end)];
  if (y === from.y) return turn;
  if (fromHeap || !toHeap || x < framesEdge + GAP_TURN + CORNER) {
    return [corner({ x: from.x, y }, { x: from.x + direction * CORNER, y }), ...turn];
  }
  const clear = { x: framesEdge, y: from.y };
  return [straight(clear), sideways(clear, { x: framesEdge + GAP_TURN, y }), ...turn];
}

export function route(ends: Ends): Curve[] {
  const { from, to } = ends;
  if (!ends.toHeap) return ends.isHemmedIn ? alongLane(ends) : intoRight(ends);
  if (ends.fromHeap && ends.hangsBelow && to.top > from.y) {
    const end = { x: middle(to).x, y: to.top };
    const clear = { x: from.x, y: Math.min(from.y + 12, end.y) };
    return [straight(clear), upright(clear, { x: end.x, y: end.y - 8 }), straight(end)];
  }
  const leadsBackUp = ends.fromHeap && to.bottom < from.y;
  return to.left > from.x + CORNER && !ends.isHemmedIn && !leadsBackUp
    ? intoLeft(ends)
    : alongLane(ends);
}
