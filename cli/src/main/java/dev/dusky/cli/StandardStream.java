package dev.dusky.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** A standard stream that drops what is written once its reader has gone, as head does when it has read enough. */
final class StandardStream extends OutputStream {
    private final FileOutputStream stream;
    private boolean abandoned;

    StandardStream(FileDescriptor descriptor) {
        stream = new FileOutputStream(descriptor);
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            if (!abandoned) {
                stream.write(bytes, offset, length);
            }
        } catch (IOException failure) {
            abandoned = isPipe();
            if (!abandoned) {
                throw failure;
            }
        }
    }

    /** The failure's message depends on the locale; but a file on a full disk has a position, and a pipe has none. */
    private boolean isPipe() {
        try {
            return stream.getChannel().position() < 0;
        } catch (IOException unseekable) {
            return true;
        }
    }
}
