package dev.dusky;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The data, formula or settings cannot be used. The message names the cause and is written for the end user. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Code code;
    private final String[] settings;

    /** What is at fault, for programs. More may be added. */
    public enum Code {
        /** A file is missing, damaged, or cannot be read or written as asked. */
        FILE,
        /** The formula is malformed, or names something that does not exist. */
        FORMULA,
        /** The data do not suit the model: a cell, a column, a pedigree. */
        DATA,
        /** A name or value that was set is not valid. */
        SETTING,
        /** The method or the operation does not apply to this model or fit. */
        NOT_APPLICABLE,
        /** The data allow no estimate. */
        NOT_ESTIMABLE,
        /** The input is beyond a limit, or the memory. */
        TOO_LARGE,
        /** The thrower gave no code. */
        OTHER
    }

    public InputException(String message) {
        this(Code.OTHER, message);
    }

    public InputException(String message, Throwable cause) {
        this(Code.OTHER, message, cause);
    }

    public InputException(Code code, String message) {
        this(code, message, null, new String[0]);
    }

    public InputException(Code code, String message, Throwable cause) {
        this(code, message, cause, new String[0]);
    }

    private InputException(Code code, @Nullable String message, @Nullable Throwable cause, String[] settings) {
        super(message);
        // Only a cause that is given is set, so that initCause still works.
        if (cause != null) {
            initCause(cause);
        }
        this.code = code;
        this.settings = settings;
    }

    public Code code() {
        return code;
    }

    /** The settings that would mend the fault, such as {@code encoding}, for a front end to spell in its own way. */
    public List<String> settings() {
        return List.of(settings);
    }

    /** The same fault, with the settings that would mend it. */
    public InputException withSettings(String... names) {
        return new InputException(code, getMessage(), getCause(), names.clone());
    }
}
