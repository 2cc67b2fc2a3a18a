/** Reads and writes tables and saved fits. */
@SuppressWarnings("module") // The module named in the qualified export is built after this one.
module dev.dusky.io {
    requires transitive dev.dusky;
    requires transitive java.sql;
    requires com.fasterxml.jackson.databind;
    requires de.siegmar.fastcsv;
    requires java.xml;
    requires org.apache.commons.compress;
    requires org.slf4j;

    exports dev.dusky.io;
    exports dev.dusky.io.spi to
            dev.dusky.formats;

    uses dev.dusky.io.spi.TableFormat;
}
