/** Writes results as text, JSON, CSV and HTML. */
module dev.dusky.report {
    requires transitive dev.dusky.inference;
    requires com.fasterxml.jackson.core;
    requires commons.math3;
    requires de.siegmar.fastcsv;
    requires freemarker;
    requires org.slf4j;

    exports dev.dusky.report;

    // The templates, and the records that they read.
    opens dev.dusky.report.html to
            freemarker;
}
