// Draws each <div data-chart="ID"> from the {data, layout} in the JSON script with that id.
(() => {
  "use strict";

  const plotlyUrl = document.currentScript.dataset.plotly;
  const styles = getComputedStyle(document.documentElement);
  const token = (name) => styles.getPropertyValue(`--${name}`).trim();
  const font = { family: "Inter, system-ui, sans-serif", size: 12, color: token("ink") };
  const axis = {
    automargin: true,
    fixedrange: true,
    gridcolor: token("hover"),
    linecolor: token("line-strong"),
    zerolinecolor: token("line-strong"),
    ticklabelstandoff: 4,
    tickfont: { size: 11, color: token("muted") },
    title: { standoff: 8, font: { size: 11, color: token("muted") } },
  };
  const template = {
    layout: {
      font,
      colorway: [token("accent"), "#c2641a", token("muted"), "#4a9fc4", "#7a5aa6", "#3f8a5f"],
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      margin: { l: 8, r: 12, t: 8, b: 8 },
      xaxis: axis,
      yaxis: axis,
      bargap: 0.3,
      dragmode: false,
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", font: { size: 11 } },
      hoverlabel: { bgcolor: token("surface"), bordercolor: token("line-strong"), font },
    },
  };
  const config = { displayModeBar: false, showTips: false };

  // By id: the element in the page, the plot inside it and the JSON last drawn. A plot outlives
  // its element, so that a swap moves it to the new one before the browser paints.
  const charts = new Map();
  let plotly;

  function loadPlotly() {
    plotly ??= new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src: plotlyUrl });
      script.addEventListener("load", resolve);
      script.addEventListener("error", () => {
        plotly = undefined;
        script.remove();
        reject(new Error("Plotly did not load"));
      });
      document.head.append(script);
    }).then(() => document.fonts.ready);
    return plotly;
  }

  async function draw(id) {
    const chart = charts.get(id);
    // Chromium gives the content of a closed fold a width.
    if (!chart?.host.clientWidth || chart.host.checkVisibility?.() === false) return;
    try {
      await loadPlotly();
    } catch {
      chart.plot.textContent = "The chart could not be loaded. Reload the page to see it.";
      return;
    }
    const json = document.getElementById(id)?.textContent;
    const width = chart.host.clientWidth;
    if (charts.get(id) !== chart || !json || !width) return;
    if (json === chart.json && width === chart.width) return;
    if (!chart.json) chart.plot.textContent = "";
    Object.assign(chart, { json, width });
    const { data, layout } = JSON.parse(json);
    Plotly.react(chart.plot, data, { height: chart.height, ...layout, template, width }, config);
  }

  // Also fires when a chart in a hidden tab first gets a size.
  const sizes = new ResizeObserver((entries) => entries.forEach(({ target }) => draw(target.dataset.chart)));

  function attach(host) {
    const id = host.dataset.chart;
    const source = document.getElementById(id);
    if (!source) return;
    const chart = charts.get(id) ?? { plot: document.createElement("div") };
    charts.set(id, chart);
    if (chart.plot.parentNode !== host) {
      if (chart.host) sizes.unobserve(chart.host);
      chart.host = host;
      host.replaceChildren(chart.plot);
      sizes.observe(host);
    }
    // Holds the room, so that nothing jumps when Plotly arrives, and keeps the drawn width
    // from stopping the page from narrowing.
    chart.height = JSON.parse(source.textContent).layout?.height ?? 280;
    Object.assign(chart.plot.style, { height: `${chart.height}px`, contain: "inline-size" });
    draw(id);
  }

  function refresh() {
    document.querySelectorAll("[data-chart]").forEach(attach);
    for (const [id, { host, plot }] of charts) {
      if (host.isConnected) continue;
      sizes.unobserve(host);
      window.Plotly?.purge(plot);
      charts.delete(id);
    }
  }

  for (const type of ["htmx:afterSwap", "htmx:oobAfterSwap", "htmx:afterSettle"]) {
    document.addEventListener(type, () => queueMicrotask(refresh));
  }
  document.addEventListener("toggle", refresh, true);
  refresh();
})();
