package dev.dusky.io.spi;

/** The formats that a provider reads. */
public enum FileKind {
    SAS("a SAS data set (.sas7bdat)"),
    SAS_TRANSPORT("a SAS transport file (.xpt)"),
    SPSS("an SPSS data file (.sav)"),
    STATA("a Stata data set (.dta)"),
    PARQUET("a Parquet file");

    private final String description;

    FileKind(String description) {
        this.description = description;
    }

    /** What a message calls such a file. */
    public String description() {
        return description;
    }
}
