/** The command line. Its commands, flags and output are the API; no class is exported. */
module dev.dusky.cli {
    requires dev.dusky.io;
    requires dev.dusky.inference;
    requires dev.dusky.report;
    requires ch.qos.logback.classic;
    requires ch.qos.logback.core;
    requires com.google.guice;
    requires info.picocli;
    requires jakarta.inject;
    requires org.slf4j;

    opens dev.dusky.cli to
            org.slf4j,
            info.picocli,
            com.google.guice;

    provides ch.qos.logback.classic.spi.Configurator with
            dev.dusky.cli.Logging;
}
