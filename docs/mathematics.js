// Renders the formulas on the site.
document.querySelectorAll(".arithmatex").forEach((formula) => renderMathInElement(formula));
