/** Reads SAS, SPSS, Stata and Parquet files. It need only be on the path. */
module dev.dusky.formats {
    requires dev.dusky.io;
    requires aircompressor;
    // For aircompressor, which has no descriptor in which to say so.
    requires jdk.unsupported;
    requires org.apache.commons.compress;
    requires org.slf4j;

    provides dev.dusky.io.spi.TableFormat with
            dev.dusky.formats.sas.SasFormat,
            dev.dusky.formats.sas.TransportFormat,
            dev.dusky.formats.spss.SpssFormat,
            dev.dusky.formats.stata.StataFormat,
            dev.dusky.formats.parquet.ParquetFormat;
}
