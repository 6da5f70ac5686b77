package org.ballast.feeds.intake;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.ballast.model.input.BadInputException;

/** What a folder that other programs use needs: files that appear whole, and one keeper. */
public final class Folders {
    /** Writes a file's content. */
    public interface Content {
        void writeTo(Path file) throws IOException;
    }

    private Folders() {}

    /** Replaces a file in one move, once its content is on the disk. Until then it has a hidden name. */
    public static void writeWhole(Path file, Content content) throws IOException {
        Path draft = file.resolveSibling("." + file.getFileName() + ".tmp");
        content.writeTo(draft);
        try (var channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /**
     * Takes a folder until the channel is closed.
     *
     * @throws BadInputException with this cause, if another has it
     */
    public static FileChannel lock(Path folder, String taken) throws IOException {
        var lock =
                FileChannel.open(folder.resolve(".ballast-lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (!takes(lock)) {
            lock.close();
            throw new BadInputException(folder.toString(), taken);
        }
        return lock;
    }

    /** Locks a file, unless this or another process has it. */
    public static boolean takes(FileChannel lock) throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldHere) {
            return false;
        }
    }

    /** Makes a folder that a user named, if it is not there. */
    public static Path create(Path folder) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder.toString(), "is a file, not a folder");
        }
        return Files.createDirectories(folder);
    }
}
