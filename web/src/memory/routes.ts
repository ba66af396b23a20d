// The curve that an arrow takes from a pointer to its target. Pure geometry.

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

/** A cubic Bézier curve. */
export type Curve = [Point, Point, Point, Point];

export interface Ends {
  from: Point;
  to: Box;
  /** The right edge of the frames, beyond which arrows between them turn. */
  framesEdge: number;
  fromHeap: boolean;
  toHeap: boolean;
  /** The target's sides are taken, by other elements of its array or by earlier nodes of its list. */
  isHemmedIn: boolean;
  /** The target is a tree's child, or the like. */
  hangsBelow: boolean;
}

const CLEARANCE = 30;

function middle(box: Box): Point {
  return { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
}

function intoLeft(from: Point, to: Box): Curve {
  // Level where it can be, as between the nodes of a list.
  const inset = Math.min(14, (to.bottom - to.top) / 2);
  const y =
    from.y > to.top && from.y < to.bottom
      ? from.y
      : Math.min(Math.max(from.y, to.top + inset), to.bottom - inset);
  const pull = Math.max((to.left - from.x) / 2, 16);
  return [from, { x: from.x + pull, y: from.y }, { x: to.left - pull, y }, { x: to.left, y }];
}

function intoRight(from: Point, to: Box, edge: number): Curve {
  const { y } = middle(to);
  const turn = Math.max(edge, from.x, to.right) + 18 + Math.min(Math.abs(y - from.y) / 6, 30);
  return [from, { x: turn, y: from.y }, { x: turn, y }, { x: to.right, y }];
}

function downInto(from: Point, to: Box): Curve {
  const { x } = middle(to);
  const pull = Math.max((to.top - from.y) * 0.6, 20);
  return [from, { x: from.x, y: from.y + pull }, { x, y: to.top - pull }, { x, y: to.top }];
}

/** Passes over or under the target's neighbours. */
function intoEdge(from: Point, to: Box, leavesSideways: boolean): Curve {
  const centre = middle(to);
  // Off centre, so that arrows in and out of one node stay apart.
  const x = centre.x + Math.sign(from.x - centre.x) * Math.max((to.right - to.left) / 2 - 22, 0);
  const isFromAbove = from.y < to.top;
  const y = isFromAbove ? to.top : to.bottom;
  const lane = isFromAbove ? y - CLEARANCE : y + CLEARANCE;
  const isLevel = from.y >= to.top && from.y <= to.bottom + CLEARANCE / 2;
  const away = leavesSideways
    ? { x: from.x + Math.max((x - from.x) * 0.4, 24), y: isLevel ? lane + 8 : from.y }
    : { x: from.x, y: isLevel ? lane : (from.y + y) / 2 };
  return [
    from,
    away,
    { x: leavesSideways ? x - Math.min(Math.abs(x - from.x) / 8, 30) : x, y: lane },
    { x, y },
  ];
}

export function route({
  from,
  to,
  framesEdge,
  fromHeap,
  toHeap,
  isHemmedIn,
  hangsBelow,
}: Ends): Curve {
  if (!toHeap)
    return isHemmedIn
      ? intoEdge(from, to, false)
      : intoRight(from, to, fromHeap ? to.right : framesEdge);
  const isOnTheRight = to.left > from.x + 8;
  if (fromHeap && to.top > from.y && (hangsBelow || !isOnTheRight)) return downInto(from, to);
  if (isOnTheRight && !isHemmedIn) return intoLeft(from, to);
  return intoEdge(from, to, !fromHeap);
}
