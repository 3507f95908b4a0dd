// A colour in a legend hides or shows its traces in every panel of the figure.
document.addEventListener('click', event => {
  const button = event.target.closest('.legend button');
  if (!button) return;
  const visible = button.getAttribute('aria-pressed') === 'false';
  button.setAttribute('aria-pressed', visible);
  for (const plot of button.closest('figure').querySelectorAll('.plot')) {
    const matches = trace => (trace.line ?? trace.marker)?.color.startsWith(button.dataset.colour);
    const traces = plot.data.flatMap((trace, i) => (matches(trace) ? [i] : []));
    if (traces.length) Plotly.restyle(plot, { visible }, traces);
  }
});

// Two sliders pick one of the frames, which replaces the plot's last trace.
function connectSliders(controlsId, plotId, frames) {
  const controls = document.getElementById(controlsId);
  const plot = document.getElementById(plotId);
  const [first, second] = controls.querySelectorAll('input');
  function redraw() {
    const frame = frames[first.valueAsNumber * (Number(second.max) + 1) + second.valueAsNumber];
    controls.querySelectorAll('b').forEach((value, i) => (value.textContent = frame.options[i]));
    [first, second].forEach((input, i) => input.setAttribute('aria-valuetext', frame.options[i]));
    controls.querySelector('output').textContent = frame.readout;
    Plotly.restyle(plot, { y: [frame.y] }, [plot.data.length - 1]);
  }
  controls.addEventListener('input', redraw);
  redraw();
}
