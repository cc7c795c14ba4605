//! The page that shows the findings and the figures.

use super::Finding;
use super::figures::Plate;
use crate::render::output::escaped;
use crate::solution::Settings;

const STYLE: &str = "body { font: 16px/1.5 system-ui, sans-serif; color: #141418; background: #fff; max-width: 60rem; \
    margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse }
th, td { text-align: left; vertical-align: top; padding: .45rem 1rem .45rem 0; border-top: 1px solid #ddd }
td:nth-child(2) { white-space: nowrap }
.differs td:nth-child(2) { color: #b3261e; font-weight: 600 }
figure { margin: 3rem 0; text-align: center }
img { max-width: 100% }";

pub fn page(plates: &[Plate], findings: &[Finding], settings: Settings) -> String {
    let row = |finding: &Finding| {
        let (claim, verdict, measured) = (escaped(finding.claim), finding.verdict(), escaped(&finding.measured));
        let class = if finding.holds { "" } else { " class=\"differs\"" };
        format!("<tr{class}><td>{claim}</td><td>{verdict}</td><td>{measured}</td></tr>\n")
    };
    let figure = |plate: &Plate| {
        let (number, caption, png, svg) = (plate.number, escaped(plate.caption), plate.file("png"), plate.file("svg"));
        format!(
            "<figure id=\"figure-{number}\"><img src=\"{png}\" srcset=\"{png} 2x\" alt=\"{caption}\">\n<figcaption>\
             <b>Figure {number}</b> · <a href=\"{png}\">PNG</a> · <a href=\"{svg}\">SVG</a></figcaption></figure>\n"
        )
    };
    let (rows, figures): (String, String) = (findings.iter().map(row).collect(), plates.iter().map(figure).collect());
    let version = crate::VERSION;
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The paper's figures, by Porowave</title>
<style>
{STYLE}
</style>
<h1>The paper's figures, by Porowave</h1>
<p>These are counterparts of the figures in S. Boisserée, E. Moulas and M. Bachmayr, <cite>Fluid flow channeling and
mass transport with discontinuous porosity distribution</cite>, Geosci. Model Dev. 18, 8143 (2025), computed by
Porowave {version} ({settings}).</p>
<p>The paper gives neither its initial porosities nor its boundary conditions. Those used here are our reconstruction,
so the figures can be compared with the paper's in kind and not in value. As in the paper, the lower 20 km of a
domain 30 km high are shown. <code>porowave presets</code> lists the scenarios.</p>
<h2>Findings</h2>
<table>
<tr><th>The paper finds</th><th>Here it</th><th>Measured</th></tr>
{rows}</table>
<h2>Figures</h2>
{figures}</html>
"#
    )
}
