<#-- Draws a Figure as inline SVG. -->
<#macro draw figure>
<figure>
<figcaption>${figure.caption()}</figcaption>
<svg role="img" aria-label="${figure.caption()}" viewBox="0 0 ${figure.width()} ${figure.height()}">
<#list figure.lines() as line>
<path class="${line.style()?lower_case}" d="<#rt>
  <#list line.vertices() as vertex>${vertex.joined()?then("L", "M")}${vertex.across()} ${vertex.down()}</#list>"/><#lt>
</#list>
<#list figure.dots() as dot>
<circle class="${dot.style()?lower_case}" cx="${dot.across()}" cy="${dot.down()}" r="${dot.radius()}"/>
</#list>
<#list figure.texts() as text>
<text class="${text.style()?lower_case}" x="${text.across()}" y="${text.down()}" <#rt>
  text-anchor="${text.anchor()?lower_case}">${text.content()}</text><#lt>
</#list>
</svg>
</figure>
</#macro>
