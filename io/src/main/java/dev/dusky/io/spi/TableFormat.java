package dev.dusky.io.spi;

import dev.dusky.internal.tables.StoredColumn;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;

/** Reads one kind of file. A provider loads its library when it reads, and not before. */
public interface TableFormat {
    FileKind kind();

    /**
     * The file's columns. One that no model could use, such as a column of lists, says so only when it is typed.
     *
     * @param name what messages call the file
     * @param encoding the user's choice, which goes before the file's own
     * @throws dev.dusky.InputException if the file is damaged or too large
     */
    List<StoredColumn> read(byte[] bytes, String name, Optional<Charset> encoding);
}
