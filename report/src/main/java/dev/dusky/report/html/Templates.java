package dev.dusky.report.html;

import dev.dusky.report.content.Wording;
import freemarker.template.Configuration;
import freemarker.template.DefaultObjectWrapper;
import freemarker.template.TemplateException;
import freemarker.template.TemplateExceptionHandler;
import freemarker.template.TemplateModel;
import freemarker.template.TemplateModelException;
import freemarker.template.Version;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Locale;
import java.util.Map;

/** Fills the templates. No other class names FreeMarker, so it is loaded only when a page is written. */
final class Templates {
    private static final Version BEHAVIOUR = Configuration.VERSION_2_3_34;
    private static final Configuration FREEMARKER = configuration();

    private Templates() {}

    /** The ending .ftlh makes FreeMarker escape every value as HTML. */
    static String fill(Page page) {
        StringWriter html = new StringWriter();
        try {
            FREEMARKER.getTemplate("page.ftlh").process(Map.of("page", page), html);
        } catch (IOException | TemplateException fault) {
            throw new IllegalStateException("The report's template could not be filled.", fault);
        }
        return html.toString();
    }

    private static Configuration configuration() {
        Configuration configuration = new Configuration(BEHAVIOUR);
        configuration.setClassForTemplateLoading(Templates.class, "");
        configuration.setDefaultEncoding("UTF-8");
        configuration.setLocale(Locale.ROOT);
        configuration.setLocalizedLookup(false);
        // A tenth of a pixel is as fine as a figure needs.
        configuration.setNumberFormat("0.#");
        configuration.setTemplateExceptionHandler(TemplateExceptionHandler.RETHROW_HANDLER);
        configuration.setLogTemplateExceptions(false);
        configuration.setObjectWrapper(new DefaultObjectWrapper(BEHAVIOUR) {
            /** Escaping leaves control characters, which HTML does not allow. */
            @Override
            public TemplateModel wrap(Object value) throws TemplateModelException {
                return super.wrap(value instanceof String text ? Wording.printable(text) : value);
            }
        });
        return configuration;
    }
}
