export const STYLE = `
:root { color-scheme: light dark; --muted: #505d6e; --border: #d8dee7; --error: #b3261a; --warning: #7d5400 }
@media (prefers-color-scheme: dark) {
  :root { --muted: #9ba8b9; --border: #2a3340; --error: #ff9285; --warning: #f2c14e }
}
body { max-width: 860px; margin: auto; padding: 12px; font: 15px/1.4 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 8px 0 0; font-size: 22px }
h2 { margin: 32px 0 0; padding-top: 12px; border-top: 1px solid var(--border); font-size: 18px }
h3 { margin: 0; font-size: 15px }
p { margin: 4px 0 }
.muted, time, dt, .scale, .times, th { color: var(--muted); font-weight: 400 }
.error b, .odd { color: var(--error); font-weight: 700 }
.warning b { color: var(--warning) }
.findings { padding: 0; list-style: none }
.findings > li { margin: 12px 0; padding-left: 10px; border-left: 3px solid var(--border) }
.findings > .error { border-color: var(--error) }
.findings > .warning { border-color: var(--warning) }
dl { display: flex; flex-wrap: wrap; gap: 4px 20px }
dd { margin: 0; font-size: 17px; font-weight: 600 }
.wide { overflow-x: auto }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-size: 13px; white-space: nowrap }
td, th { padding: 4px 6px; border-bottom: 1px solid var(--border); text-align: right }
th { vertical-align: top }
td:first-child, th:first-child { text-align: left }
@media (width < 480px) { table { font-size: 11px } td, th { padding: 4px 3px } }
.trend { display: block; width: 100%; max-width: 64px; margin-left: auto }
.trend polyline { fill: none; stroke: var(--muted) }
.trend circle { fill: var(--error) }
figure { display: grid; grid-template-columns: 3.2em minmax(0, 1fr); gap: 0 4px; margin: 8px 0; font-size: 12px; break-inside: avoid }
figcaption, .times { grid-column: 2 }
figcaption span { margin-right: 8px; font-weight: 600 }
.scale, .times { display: flex; justify-content: space-between; white-space: nowrap }
.scale { flex-direction: column; align-items: end }
figure svg { width: 100%; height: 130px; border: 1px solid var(--border) }
li figure svg { height: 70px }
path { fill: none; stroke: currentColor; stroke-width: 1.2; stroke-linecap: round; vector-effect: non-scaling-stroke }
rect { fill: #cb90d222 }
.autonomous { fill: #e0a13028 }
.teleop { fill: #309dee18 }
.line-0 { color: #2587c8 } .line-1 { color: #cf8200 } .line-2 { color: #0aa577 }
.line-3 { color: #8c6fe8 } .line-4 { color: #d9531e } .line-5 { color: #c66da6 }
`;
