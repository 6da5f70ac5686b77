package org.ballast.feeds.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.cim.Bid;
import org.ballast.feeds.cim.BidBook;
import org.ballast.feeds.intake.Claims;
import org.ballast.feeds.intake.Versions;
import org.jspecify.annotations.Nullable;

/** What a later file needs to know of earlier ones: outages and exchanges in force, revisions, open bids, and
 * the other codes of units.
 *
 * @param aliases the name of the unit for each code; reading adds to it
 */
public record FeedMemory(Claims claims, Versions versions, BidBook bids, SortedMap<String, String> aliases) {
    private static final Duration KEPT = Duration.ofDays(7);
    private static final Duration VERSIONS_KEPT = Duration.ofDays(400);
    private static final ObjectMapper JSON = new ObjectMapper()
            .registerModule(new SimpleModule()
                    .addSerializer(Instant.class, ToStringSerializer.instance)
                    .addDeserializer(Instant.class, new JsonDeserializer<Instant>() {
                        @Override
                        public Instant deserialize(JsonParser json, DeserializationContext context) throws IOException {
                            return Instant.parse(json.getText());
                        }
                    }));

    private record Saved(
            List<Claims.Claim> claims,
            Map<String, Versions.Version> versions,
            List<Bid> bids,
            @Nullable Map<String, String> aliases) {}

    public FeedMemory(Claims claims, Versions versions, BidBook bids) {
        this(claims, versions, bids, new TreeMap<>());
    }

    public static FeedMemory empty() {
        return new FeedMemory(new Claims(List.of()), new Versions(Map.of()), new BidBook(List.of()));
    }

    public static FeedMemory restore(byte[] json) throws IOException {
        Saved saved = JSON.readValue(json, Saved.class);
        return new FeedMemory(
                new Claims(saved.claims()),
                new Versions(saved.versions()),
                new BidBook(saved.bids()),
                new TreeMap<>(Objects.requireNonNullElse(saved.aliases(), Map.of())));
    }

    /** All that still matters at a time. */
    public byte[] save(Instant now) throws IOException {
        return JSON.writeValueAsBytes(new Saved(
                claims.after(now.minus(KEPT)),
                versions.after(now.minus(VERSIONS_KEPT)),
                bids.after(now.minus(KEPT)),
                aliases));
    }
}
