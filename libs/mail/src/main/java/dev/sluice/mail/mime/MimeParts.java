package dev.sluice.mail.mime;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.settings.AttachmentRules;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.MimeIOException;
import org.apache.james.mime4j.stream.BodyDescriptor;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;

/** Goes through a message's parts once, attached messages included, in bounded time and memory. */
public final class MimeParts {
    private static final int MOST_PARTS = 1000;
    private static final int DEEPEST = 20;
    private static final MimeConfig LIMITS = MimeConfig.custom()
            .setMaxLineLen(128 * 1024)
            .setMaxHeaderLen(128 * 1024)
            .setMaxHeaderCount(5000)
            .setMaxContentLen(-1)
            .build();

    private final Visitor visitor;
    private int parts;

    /**
     * One part that has content, or a container that has a name.
     *
     * @param names each file name that a mail program could show for it
     * @param attached whether it is an attachment, or inside one
     */
    public record Part(String type, String charset, List<String> names, boolean attached) {}

    /** Gets each part with its decoded content, of which it reads as much as it needs. */
    public interface Visitor {
        void visit(Part part, InputStream content) throws IOException;
    }

    private MimeParts(Visitor visitor) {
        this.visitor = visitor;
    }

    /** False if the message is past a limit or too broken to be read to its end. */
    public static boolean walk(InputStream message, Visitor visitor) throws IOException {
        try {
            new MimeParts(visitor).read(message, 0, false);
            return true;
        } catch (MimeException | MimeIOException | InvalidValue unreadable) {
            return false;
        }
    }

    private void read(InputStream message, int outerDepth, boolean inAttachment) throws IOException, MimeException {
        MimeTokenStream tokens = new MimeTokenStream(LIMITS);
        tokens.setRecursionMode(RecursionMode.M_NO_RECURSE);
        tokens.parse(message);
        int depth = outerDepth;
        FileNames names = new FileNames();
        for (EntityState state = tokens.getState(); state != EntityState.T_END_OF_STREAM; state = tokens.next()) {
            switch (state) {
                case T_START_HEADER -> {
                    if (++parts > MOST_PARTS || depth > DEEPEST) {
                        throw new MimeException("too many parts, or nested too deeply");
                    }
                    names = new FileNames();
                }
                case T_FIELD ->
                    names.read(tokens.getField().getName(), tokens.getField().getBody());
                case T_START_MULTIPART -> {
                    depth++;
                    if (!names.all().isEmpty()) {
                        visitor.visit(part(tokens.getBodyDescriptor(), names, true), InputStream.nullInputStream());
                    }
                }
                case T_END_MULTIPART -> depth--;
                case T_BODY ->
                    body(part(tokens.getBodyDescriptor(), names, inAttachment), tokens.getDecodedInputStream(), depth);
                default -> {}
            }
        }
    }

    private void body(Part part, InputStream content, int depth) throws IOException, MimeException {
        if (part.type().matches("message/(rfc822|global)")
                || part.names().stream()
                        .anyMatch(name -> AttachmentRules.asShown(name).endsWith(".eml"))) {
            visitor.visit(part, InputStream.nullInputStream());
            read(content, depth + 1, true);
        } else {
            visitor.visit(part, content);
        }
    }

    private static Part part(BodyDescriptor body, FileNames names, boolean inAttachment) {
        return new Part(
                body.getMimeType(),
                Objects.toString(body.getCharset(), ""),
                names.all(),
                inAttachment || names.saysAttachment());
    }
}
