package dev.dusky.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends warnings to standard error. Configuring in code spares every run the start-up of an XML parser. */
public final class Logging extends ContextAwareBase implements Configurator {
    /** Shows or hides Dusky's own debugging messages. */
    static void setVerbose(boolean verbose) {
        if (LoggerFactory.getLogger("dev.dusky") instanceof ch.qos.logback.classic.Logger logger) {
            logger.setLevel(verbose ? Level.DEBUG : null);
        }
    }

    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                System.err.println("dusky: " + event.getFormattedMessage());
            }
        };
        appender.setContext(loggers);
        appender.start();
        loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
        loggers.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
}
