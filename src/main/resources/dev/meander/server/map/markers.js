// Draws point objects. Each is a copy of a small ready-made picture, which is far quicker than a path.

import { Crowd } from './crowd.js';
import { pictureOf, sheetFor } from './sprites.js';

const WORLD = { minX: 0, minY: 0, maxX: 1, maxY: 1 };

/** With fewer device pixels than this for each marker, it pays to copy all pixels in each frame. */
const CROWDED_PIXELS = 1000;

const crowd = new Crowd();

/** Draws on a clear canvas, the first layer lowest. Returns whether any object is still gliding. */
export function drawMarkers(pen, view, now, layers) {
  const count = layers.reduce((sum, layer) => sum + layer.movers.size, 0);
  const radius = radiusAmong(count, view);
  const drawAll = (stamperFor) =>
    layers.map(({ movers, colour }) => drawLayer(view, now, movers, sheetFor(colour, radius), stamperFor)).includes(true);
  if (pen.canvas.width * pen.canvas.height >= count * CROWDED_PIXELS) {
    return drawAll((sheet) => copierFor(sheet, pen));
  }
  crowd.begin(pen.canvas);
  const gliding = drawAll((sheet) => crowd.stamperFor(sheet));
  crowd.end(pen);
  return gliding;
}

/** The more there are, the smaller each is, so that a crowd keeps its shape. */
function radiusAmong(count, view) {
  const pixelsEach = (view.width * view.height) / count;
  return pixelsEach > 2000 ? 4.5 : pixelsEach > 600 ? 3.5 : pixelsEach > 200 ? 2.6 : 1.8;
}

function drawLayer(view, now, movers, sheet, stamperFor) {
  const stamp = stamperFor(sheet);
  const ratio = devicePixelRatio;
  const shifts = view.shiftsOf(WORLD);
  let gliding = false;
  for (const mover of movers.values()) {
    gliding = mover.advance(now) || gliding;
    const top = view.screenY(mover.y) * ratio - sheet.side / 2;
    for (const shift of shifts) {
      stamp(pictureOf(mover), view.screenX(mover.x + shift) * ratio - sheet.side / 2, top);
    }
  }
  return gliding;
}

function copierFor({ bitmap, side }, pen) {
  const ratio = devicePixelRatio;
  return (picture, left, top) =>
    pen.drawImage(bitmap, picture * side, 0, side, side, left / ratio, top / ratio, side / ratio, side / ratio);
}
