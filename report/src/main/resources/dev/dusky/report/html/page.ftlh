<#-- Writes a Page. Every value is escaped, so none may be marked as markup. -->
<#-- Accessors are called as methods: FreeMarker knows records only in a multi-release jar, which shading undoes. -->
<#import "figure.ftlh" as svg>
<#macro sections list>
<#list list as section>
<section>
<h2>${section.heading()}</h2>
<#if section.figures()?has_content>
<p>${section.explanation()}</p>
<div class="figures">
<#list section.figures() as figure>
<@svg.draw figure/>
</#list>
</div>
</#if>
<#if section.remark()?has_content>
<p>${section.remark()}</p>
</#if>
</section>
</#list>
</#macro>
<#macro alignment heading><#if heading.numeric()> class="number"</#if></#macro>
<#macro tables list>
<#list list as grid>
<h3>${grid.caption()}</h3>
<div class="scroll"><table>
<tr><#list grid.headings() as heading><th<@alignment heading/>>${heading.title()}</th></#list></tr>
<#list grid.rows() as row>
<tr><#list row as cell><td<@alignment grid.headings()[cell?index]/>>${cell}</td></#list></tr>
</#list>
</table></div>
</#list>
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
<h1>Mixed model report</h1>
<code>${page.formula()}</code>
<p>${page.description()}</p>
<@sections page.estimates()/>
<h2>Tables</h2>
<@tables page.overview()/>
<#if page.otherQuantities()?has_content>
<h3>Other quantities</h3>
<p>${page.otherQuantities()}</p>
</#if>
<@tables page.details()/>
<#list page.notes()>
<h3>Notes</h3>
<ul>
<#items as note>
<li>${note}</li>
</#items>
</ul>
</#list>
<@sections page.checks()/>
</body>
</html>
