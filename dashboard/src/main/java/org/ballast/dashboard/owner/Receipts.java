package org.ballast.dashboard.owner;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.ballast.avro.ReceiptRecord;

/** The idempotency keys that each token has used. A key is forgotten after a day, or once its token has used 100,000 later ones. */
public final class Receipts {
    private static final int MOST_OF_A_TOKEN = 100_000;
    private static final Duration KEPT = Duration.ofDays(1);

    private record Receipt(String digest, Instant written) {}

    private final Map<String, Map<String, Receipt>> bySender = new HashMap<>();

    Receipts() {}

    synchronized void add(ReceiptRecord receipt, Instant written) {
        Map<String, Receipt> own = bySender.computeIfAbsent(receipt.getSender(), unused -> new LinkedHashMap<>());
        own.remove(receipt.getKey());
        own.put(receipt.getKey(), new Receipt(receipt.getDigest(), written));
        Iterator<Receipt> oldest = own.values().iterator();
        while (oldest.next().written.plus(KEPT).isBefore(written) || own.size() > MOST_OF_A_TOKEN) {
            oldest.remove();
        }
    }

    /** That of the post which used this key. */
    public synchronized Optional<String> digest(String sender, String key) {
        return Optional.ofNullable(bySender.getOrDefault(sender, Map.of()).get(key))
                .map(Receipt::digest);
    }
}
