package org.ballast.feeds.live;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.ballast.feeds.cim.DocumentSummary;
import org.ballast.feeds.format.Unpacked;
import org.ballast.feeds.intake.FeedFile;

/**
 * A server's answer.
 *
 * @param documents what its body holds, by a digest that is the same for every download of the same content
 * @param items its documents if it is an archive, else its time series
 * @param refusal what it says, if it has an error's status or is an acknowledgement
 */
record Reply(int status, FeedFile body, Map<String, FeedFile> documents, int items, Optional<String> refusal) {
    private static final int REASON_BYTES = 1 << 16;
    private static final Pattern NO_DATA = Pattern.compile("(?i)no (matching )?data");
    private static final Pattern TOO_MUCH = Pattern.compile(
            "(?i)exceed|more than|longer than|too (large|long|many)|larger than|(maximum|max) allowed|limited to");
    private static final Pattern JSON_REASON =
            Pattern.compile("(?i)(?:\\[|\"(?:error|message|detail|title)\"\\s*:)\\s*\"([^\"]+)\"");

    /** @param unpacked keeps the documents until it is closed */
    static Reply of(int status, FeedFile body, Unpacked unpacked) throws IOException {
        int before = unpacked.files().size();
        if (status != 204 && status != 304) {
            unpacked.add(body);
        }
        List<FeedFile> files = unpacked.files().subList(before, unpacked.files().size());
        var documents = new LinkedHashMap<String, FeedFile>();
        int series = 0;
        for (FeedFile file : files) {
            Optional<DocumentSummary> summary = DocumentSummary.of(file);
            Optional<String> acknowledged =
                    summary.flatMap(DocumentSummary::acknowledgement).filter(reasons -> files.size() == 1);
            if (acknowledged.isPresent() || status != 200) {
                return new Reply(
                        status,
                        body,
                        Map.of(),
                        0,
                        Optional.of(acknowledged.isPresent() ? acknowledged.get() : reason(file)));
            }
            documents.put(summary.isPresent() ? summary.get().digest() : Courier.fingerprint("", file.path()), file);
            series += summary.map(DocumentSummary::timeSeries).orElse(0);
        }
        boolean sound = List.of(200, 204, 304).contains(status);
        return new Reply(
                status,
                body,
                documents,
                files.size() == 1 ? series : files.size(),
                sound ? Optional.empty() : Optional.of(""));
    }

    /** The messages of an error in JSON, or else its text with no markup. */
    private static String reason(FeedFile file) throws IOException {
        try (InputStream bytes = Files.newInputStream(file.path())) {
            String text = new String(bytes.readNBytes(REASON_BYTES), StandardCharsets.UTF_8);
            String messages = JSON_REASON
                    .matcher(text)
                    .results()
                    .map(found -> found.group(1))
                    .collect(Collectors.joining(" "));
            String plain = (messages.isEmpty() ? text.replaceAll("<[^<>]*>", " ") : messages)
                    .replaceAll("[\\s\\p{Cc}]+", " ")
                    .strip();
            return plain.isEmpty() ? "" : "(" + plain + ")";
        }
    }

    /** Whether it says that there is nothing to give, which is no failure. */
    boolean isNoData() {
        return (status == 200 || status == 400)
                && refusal.filter(NO_DATA.asPredicate()).isPresent();
    }

    /** Whether it says that too long a time, or too many documents, were asked for. */
    boolean isTooMuch() {
        return status == 413
                || ((status == 200 || status == 400)
                        && refusal.filter(TOO_MUCH.asPredicate()).isPresent());
    }
}
