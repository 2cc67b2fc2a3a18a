package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.io.spi.FileKind;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Tells a file's format by its first bytes. A mark that could be a column's name counts only beside bytes that no text
 * has.
 */
final class Signatures {
    private static final int START = 256;
    private static final String SAS = "\0".repeat(12) + "\u00c2\u00ea\u0081";
    private static final String TRANSPORT = "HEADER RECORD*******LIB";
    private static final String CONTROL = "[\\x00-\\x08\\x0e-\\x19]";
    private static final String AS_TABLE = " Save the table as CSV or Parquet.";
    private static final String UNPACK = " Unpack it first: only gzip is undone.";
    private static final String FROM_R = " In R, save the table with write.csv() or haven::write_sav().";

    private Signatures() {}

    /** The format, if it is one that a provider reads. */
    static Optional<FileKind> kind(byte[] bytes) {
        String start = start(bytes);
        if (start.startsWith(SAS + "`")) {
            return Optional.of(FileKind.SAS);
        }
        if (start.startsWith(TRANSPORT + "RARY HEADER") || start.startsWith(TRANSPORT + "V8   HEADER")) {
            return Optional.of(FileKind.SAS_TRANSPORT);
        }
        if (start.startsWith("$FL") && begins(start, "\\$FL[23](@\\(#\\) |.{60}([\2\3]\0{3}|\0{3}[\2\3]))")) {
            return Optional.of(FileKind.SPSS);
        }
        if (start.startsWith("<stata_dta><") || (isPlainStata(start) && bytes[0] >= 113)) {
            return Optional.of(FileKind.STATA);
        }
        // A page or a footer follows, and either starts with 0x15. So a file that has lost its end is known too.
        if (start.startsWith("PAR1") && (start.startsWith("\u0015", 4) || endsAsParquet(bytes))) {
            return Optional.of(FileKind.PARQUET);
        }
        return Optional.empty();
    }

    /** Refuses by name a format that is known and not read. */
    static void requireReadable(byte[] bytes, String name) {
        String start = start(bytes);
        String what = isPlainStata(start)
                ? "a data set of Stata 7 or older. Save it with a later Stata, or as CSV."
                : statistical(start).or(() -> general(start)).orElse(null);
        if (what == null
                && bytes.length > 520
                && start(Arrays.copyOfRange(bytes, 512, 520)).startsWith("\u0089HDF")) {
            what = "an HDF5 file." + AS_TABLE;
        }
        if (what != null) {
            throw new InputException(Code.FILE, name + " is " + what);
        }
    }

    private static Optional<String> statistical(String start) {
        return first(
                start,
                new Mark("RD", "[ABX][23]\r?\n[ABX]\r?\n", "an R workspace (.RData)." + FROM_R),
                new Mark("X\n\0\0\0", "[\2\3]", "an R object (.rds)." + FROM_R),
                new Mark("B\n", "[\2\3]\0\0\0", "an R object (.rds)." + FROM_R),
                new Mark("A\n", "[23]\n\\d{6}\n(131840|197888)\n", "an R object (.rds)." + FROM_R),
                new Mark(SAS + "c", "", "a SAS catalog (.sas7bcat), which holds formats. Give the .sas7bdat."),
                new Mark(
                        "**COMPRESSED** **COMPRESSED**",
                        "",
                        "a SAS CPORT file. Restore it with PROC CIMPORT, and give the .sas7bdat."),
                new Mark("LIB CONTROL ", ".*SAS", "a SAS CPORT file. Restore it with PROC CIMPORT."),
                new Mark(
                        start.contains("SPSS PORT FILE")
                                ? ""
                                : "\u00c1\u00e2\u00c3\u00c9\u00c9@\u00e2\u00d7\u00e2\u00e2",
                        "(.{40}ASCII SPSS PORT FILE|.{14,}SPSS PORT FILE {10}|@\u00d7\u00d6\u00d9\u00e3)",
                        "an SPSS portable file (.por). Save it as .sav."),
                new Mark("\u001c\0\0\0\0\0\0\0ENCRYPTED", "", "an SPSS file with a password. Save it without one."),
                new Mark("[\u00c6\u00d3\u00f2", "", "an SPSS file in EBCDIC. Save it again on a PC, or as CSV."),
                new Mark("SR\0\4", "", "an IDL save file." + AS_TABLE),
                new Mark("MATLAB ", "\\d\\.\\d MAT-file", "a MATLAB file (.mat)." + AS_TABLE),
                new Mark("\u0093NUMPY", "", "a NumPy array (.npy)." + AS_TABLE),
                new Mark("\u0080", "[\2-\5]", "a Python pickle." + AS_TABLE));
    }

    private static Optional<String> general(String start) {
        String arrow = "a Feather or Arrow file." + AS_TABLE;
        String maybeR = " If it is R's .rds or .RData, save the table with write.csv().";
        return first(
                start,
                new Mark("ARROW1\0\0", "", arrow),
                new Mark("FEA1\0\0\0\0", "", arrow),
                new Mark("\u00ff\u00ff\u00ff\u00ff", "..\0\0", arrow),
                new Mark(
                        "PARE",
                        ".{0,3}" + CONTROL + "[^\0]*\0",
                        "an encrypted Parquet file. Write it without encryption."),
                new Mark("ORC", ".{0,2}" + CONTROL, "an ORC file." + AS_TABLE),
                new Mark("Obj\1", "", "an Avro file." + AS_TABLE),
                new Mark("SQLite format 3\0", "", "an SQLite database." + AS_TABLE),
                new Mark("\0\1\0\0Standard ", "", "an Access database." + AS_TABLE),
                new Mark("\u0089HDF\r\n", "", "an HDF5 file." + AS_TABLE),
                new Mark("CDF", "[\1\2\5]", "a NetCDF file." + AS_TABLE),
                new Mark("%PDF-", "\\d\\.\\d", "a PDF document. Give the table itself, as CSV."),
                new Mark("\u0089PNG\r\n", "", "a PNG image. Give the table itself, as CSV."),
                new Mark("\u00ff\u00d8\u00ff", "", "a JPEG image. Give the table itself, as CSV."),
                new Mark("BZh", "[1-9]1AY&SY", "compressed with bzip2." + UNPACK + maybeR),
                new Mark("\u00fd7zXZ\0", "", "compressed with xz." + UNPACK + maybeR),
                new Mark("(\u00b5/\u00fd", "", "compressed with zstd." + UNPACK + maybeR),
                new Mark("7z\u00bc\u00af'\u001c", "", "a 7-Zip archive." + UNPACK),
                new Mark("Rar!\u001a\7", "", "a RAR archive." + UNPACK));
    }

    /** The fixed start of a format, a pattern for what follows, and what to tell the user. */
    private record Mark(String prefix, String pattern, String description) {}

    private static Optional<String> first(String start, Mark... marks) {
        for (Mark mark : marks) {
            if (start.startsWith(mark.prefix) && begins(start.substring(mark.prefix.length()), mark.pattern)) {
                return Optional.of(mark.description);
            }
        }
        return Optional.empty();
    }

    /** The format's number, the order of bytes, and a one. */
    private static boolean isPlainStata(String start) {
        return start.length() > 3 && start.charAt(2) == 1 && begins(start, "[f-s][\0-\2]\1");
    }

    /** The mark comes last too, after the footer's length, whose highest byte is zero. */
    private static boolean endsAsParquet(byte[] bytes) {
        return bytes.length >= 12
                && Bytes.startsWith(Arrays.copyOfRange(bytes, bytes.length - 5, bytes.length), 0, 'P', 'A', 'R', '1');
    }

    private static boolean begins(String start, String pattern) {
        return Pattern.compile(pattern, Pattern.DOTALL).matcher(start).lookingAt();
    }

    private static String start(byte[] bytes) {
        return new String(bytes, 0, Math.min(bytes.length, START), StandardCharsets.ISO_8859_1);
    }
}
