package org.ballast.dashboard.web;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The tokens in force, and what is left of each one's rate. The file is read again every second in which a token is shown. */
final class Tokens {
    private static final Logger LOG = LoggerFactory.getLogger(Tokens.class);
    private static final long SECOND = 1_000_000_000;
    private static final long BURST = 2 * SECOND;

    private final TokenFile file;
    private final LongSupplier nanos;

    /** By name: when the requests that it has made would have been due at its rate. */
    private final Map<String, Long> due = new HashMap<>();

    private Map<String, Token> byHash;
    private long readAt;
    private String trouble = "";

    Tokens(TokenFile file, LongSupplier nanos) {
        this.file = file;
        this.nanos = nanos;
        byHash = read();
        readAt = nanos.getAsLong();
    }

    private Map<String, Token> read() {
        return file.read().stream().collect(Collectors.toMap(Token::hash, token -> token));
    }

    synchronized Optional<Token> find(String pass) {
        if (nanos.getAsLong() - readAt >= SECOND) {
            readAt = nanos.getAsLong();
            try {
                byHash = read();
                trouble = "";
            } catch (BadInputException broken) {
                if (!trouble.equals(Failures.describe(broken))) {
                    trouble = Failures.describe(broken);
                    LOG.warn("The tokens stay as they were. {}", trouble);
                }
            }
        }
        return Optional.ofNullable(byHash.get(Token.hash(pass)));
    }

    /** Counts a request, unless it would pass the token's rate. */
    synchronized boolean spend(Token token) {
        long now = nanos.getAsLong();
        long ahead = Math.max(0, due.getOrDefault(token.name(), now) - now) + SECOND / token.perSecond();
        if (ahead <= BURST) {
            due.put(token.name(), now + ahead);
        }
        return ahead <= BURST;
    }
}
