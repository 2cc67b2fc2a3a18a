/** Reads and writes tables and saved fits. */
module dev.dusky.io {
    requires transitive dev.dusky;
    requires transitive java.sql;
    requires com.fasterxml.jackson.databind;
    requires de.siegmar.fastcsv;
    requires java.xml;
    requires org.apache.commons.compress;
    requires org.slf4j;

    exports dev.dusky.io;

    uses dev.dusky.io.spi.TableFormat;
}
