// Pan and zoom by pointer, wheel, pinch and keyboard. The view is a middle (x, y) and the sheet's pixels a CSS pixel.

export function createCamera(canvas, { onMove, onPoint }) {
  const view = { x: 0, y: 0, step: 1 };
  let sheet = { width: 1, height: 1 };
  const fitted = () => 1.03 * Math.max(sheet.width / canvas.clientWidth, sheet.height / canvas.clientHeight);
  const under = ({ offsetX, offsetY }) => [
    view.x + (offsetX - canvas.clientWidth / 2) * view.step,
    view.y - (offsetY - canvas.clientHeight / 2) * view.step,
  ];

  function pan(right, down) {
    view.x = Math.min(Math.max(view.x + right * view.step, 0), sheet.width);
    view.y = Math.min(Math.max(view.y - down * view.step, 0), sheet.height);
    onMove();
  }

  function zoom(factor, [x, y] = [view.x, view.y]) {
    const step = Math.min(Math.max(view.step / factor, Math.min(1 / 200, fitted())), 2 * fitted());
    Object.assign(view, {
      x: x + ((view.x - x) * step) / view.step,
      y: y + ((view.y - y) * step) / view.step,
      step,
    });
    pan(0, 0);
  }

  function fit(size = sheet) {
    sheet = size;
    Object.assign(view, { x: sheet.width / 2, y: sheet.height / 2, step: fitted() });
    onMove();
  }

  const pressed = new Map();
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, event);
    onPoint(under(event));
  });
  for (const type of ["pointerup", "pointercancel"])
    canvas.addEventListener(type, ({ pointerId }) => pressed.delete(pointerId));
  canvas.addEventListener("pointermove", (event) => {
    const last = pressed.get(event.pointerId);
    if (!last) return onPoint(under(event));
    const other = [...pressed.values()].find((each) => each !== last);
    const apart = (finger) => Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY) || 1;
    if (other) zoom(apart(event) / apart(last), under(other));
    else pan(last.clientX - event.clientX, last.clientY - event.clientY);
    pressed.set(event.pointerId, event);
  });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), under(event));
  });
  canvas.addEventListener("keydown", (event) => {
    const far = event.shiftKey ? 1 : 24;
    const action = {
      ArrowLeft: () => pan(-far, 0),
      ArrowRight: () => pan(far, 0),
      ArrowUp: () => pan(0, -far),
      ArrowDown: () => pan(0, far),
      "+": () => zoom(1.5),
      "=": () => zoom(1.5),
      "-": () => zoom(1 / 1.5),
      0: () => fit(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    onPoint([view.x, view.y]);
  });
  new ResizeObserver(() => onMove()).observe(canvas);
  return { view, zoom, fit };
}
