package dev.dusky.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * An object in Java's serial form, which arrives whole whichever serializer Spark is set to. It is opened once in each
 * JVM.
 */
final class Parcel<T extends Serializable> implements Serializable {
    private static final long serialVersionUID = 1L;
    private final byte[] bytes;
    private transient @Nullable T opened;

    Parcel(T content) {
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(buffer)) {
            out.writeObject(content);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        bytes = buffer.toByteArray();
    }

    @SuppressWarnings("unchecked") // The constructor wrote a T.
    synchronized T open() {
        if (opened == null) {
            try (ObjectInputStream in = new ContextInput(bytes)) {
                opened = (T) in.readObject();
            } catch (IOException | ClassNotFoundException failure) {
                throw new IllegalStateException("The driver and the executors must have the same jars.", failure);
            }
        }
        return opened;
    }
    /** Spark puts a job's jars in the context class loader, which may lie below Dusky's own. */
    private static final class ContextInput extends ObjectInputStream {
        ContextInput(byte[] bytes) throws IOException {
            super(new ByteArrayInputStream(bytes));
        }

        @Override
        protected Class<?> resolveClass(ObjectStreamClass description) throws IOException, ClassNotFoundException {
            try {
                return Class.forName(
                        description.getName(), false, Thread.currentThread().getContextClassLoader());
            } catch (ClassNotFoundException absent) {
                return super.resolveClass(description);
            }
        }
    }
}
