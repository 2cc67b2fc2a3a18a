<#-- Writes a Page. Every value is escaped, so none may be marked as markup. -->
<#-- Accessors are called as methods: FreeMarker knows records only in a multi-release jar, which shading undoes. -->
<#import "figure.ftlh" as svg>
<#macro table grid>
<div class="table">
<#if grid.title()?has_content>
<h4>${grid.title()}</h4>
</#if>
<div class="scroll"><table>
<thead><tr><#list grid.headings() as heading><#t>
  <th<#if heading.numeric()> class="number"</#if>>${heading.title()}</th></#list></tr></thead><#lt>
<#list grid.rows() as row>
<tr<#if row.alarming()> class="alarming"</#if>><#list row.cells() as cell><#t>
  <td<#if grid.headings()[cell?index].numeric()> class="number pad${cell.padding()}"</#if>><#t>
  ${cell.text()}</td></#list></tr><#lt>
<#if row.note()?has_content>
<tr class="note"><td colspan="${row.cells()?size}">${row.note()}</td></tr>
</#if>
</#list>
</table></div>
<#if grid.caption()?has_content>
<p class="caption">${grid.caption()}</p>
</#if>
</div>
</#macro>
<#macro body section>
<section>
<#if section.heading()?has_content>
<h3>${section.heading()}</h3>
</#if>
<#list section.grids() as grid>
<@table grid/>
</#list>
<#list section.figures()>
<#if section.explanation()?has_content>
<p class="explanation">${section.explanation()}</p>
</#if>
<div class="figures">
<#items as figure>
<@svg.draw figure/>
</#items>
</div>
</#list>
<#list section.remarks() as remark>
<p class="remark">${remark}</p>
</#list>
</section>
</#macro>
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${page.formula()}</title>
<style>
<#include "page.css" parse=false>
</style>
</head>
<body>
<header>
<h1>${page.title()}</h1>
<code>${page.formula()}</code>
<dl>
<#list page.facts() as fact>
<div><dt>${fact.label()}</dt><dd>${fact.text()}</dd></div>
</#list>
</dl>
<#list page.warnings()>
<ul class="warnings">
<#items as warning>
<li><strong>${warning.label()}</strong> ${warning.text()}</li>
</#items>
</ul>
</#list>
</header>
<main>
<#list page.chapters() as chapter>
<h2>${chapter.heading()}</h2>
<#list chapter.sections() as section>
<@body section/>
</#list>
</#list>
</main>
<footer>${page.footer()}</footer>
</body>
</html>
