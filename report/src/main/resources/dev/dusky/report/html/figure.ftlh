<#-- Draws a Figure as inline SVG. -->
<#macro look ink>${ink.style()?lower_case}<#if ink.series() gte 0> series${ink.series()}</#if></#macro>
<#macro draw figure>
<figure>
<h4>${figure.title()}</h4>
<svg role="img" aria-label="${figure.title()}" viewBox="0 0 ${figure.width()} ${figure.height()}">
<#list figure.layers() as layer>
<g class="<@look layer.ink()/>">
<#list layer.lines() as line>
<path d="<#list line as vertex>${vertex.joined()?then("L", "M")}${vertex.across()} ${vertex.down()}</#list>"/>
</#list>
<#list layer.dots() as dot>
<circle cx="${dot.across()}" cy="${dot.down()}" r="${layer.radius()}"/>
</#list>
</g>
</#list>
<#list figure.texts() as text>
<text class="${text.role()?lower_case}" x="${text.across()}" y="${text.down()}" <#rt>
  text-anchor="${text.anchor()?lower_case}">${text.content()}</text><#lt>
</#list>
</svg>
<#list figure.legend()>
<p class="legend"><#items as entry><span><i class="series${entry?index}"></i>${entry}</span> </#items></p>
</#list>
<#if figure.caption()?has_content>
<figcaption>${figure.caption()}</figcaption>
</#if>
</figure>
</#macro>
