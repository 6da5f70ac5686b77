package org.ballast.dashboard.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TokensTest {
    private static final long SECOND = 1_000_000_000;

    @TempDir
    Path folder;

    private final AtomicLong now = new AtomicLong(-5 * SECOND);

    private TokenFile file() {
        return new TokenFile(folder.resolve("tokens.jsonl"));
    }

    private static long admitted(Tokens tokens, Token token) {
        return IntStream.range(0, 100).filter(unused -> tokens.spend(token)).count();
    }

    @Test
    void aTokenMayMakeTwoSecondsOfRequestsAtOnceAndThenKeepsItsRate() throws IOException {
        file().add("one", Caller.Role.VIEWER, List.of(), 4);
        file().add("two", Caller.Role.VIEWER, List.of(), 4);
        var tokens = new Tokens(file(), now::get);
        Token one = file().read().get(0);

        assertThat(admitted(tokens, one)).isEqualTo(8);
        assertThat(admitted(tokens, file().read().get(1))).isEqualTo(8);
        now.addAndGet(SECOND / 2);
        assertThat(admitted(tokens, one)).isEqualTo(2);
        now.addAndGet(3600 * SECOND);
        assertThat(admitted(tokens, one)).isEqualTo(8);
    }

    @Test
    void nothingInTheFileOpensAnything() throws IOException {
        String secret = file().add("acme", Caller.Role.PROVIDER, List.of("a, \"b\"\n"), 4);
        var tokens = new Tokens(file(), now::get);
        String hash = file().read().get(0).hash();

        assertThat(tokens.find(Token.pass(secret)).orElseThrow().portfolios()).containsExactly("a, \"b\"\n");
        assertThat(file().path()).content().doesNotContain(secret, Token.pass(secret));
        assertThat(tokens.find(hash)).isEmpty();
        assertThat(tokens.find(Token.pass(hash))).isEmpty();
    }

    @Test
    void aChangedFileCountsAndABrokenOneLeavesTheTokensAsTheyWere() throws IOException {
        String old = Token.pass(file().add("acme", Caller.Role.OPERATOR, List.of(), 4));
        var tokens = new Tokens(file(), now::get);
        file().remove("acme");
        String fresh = Token.pass(file().add("acme", Caller.Role.OPERATOR, List.of(), 4));
        now.addAndGet(SECOND);
        assertThat(tokens.find(old)).isEmpty();

        Files.writeString(file().path(), "{");
        now.addAndGet(SECOND);
        assertThat(tokens.find(fresh)).isPresent();
    }

    @Test
    void aWrongEntryIsRefusedByItsFieldAndNoSecretIsRepeated() throws IOException {
        String secret = file().add("acme", Caller.Role.PROVIDER, List.of("acme"), 4);
        String good = Files.readString(file().path());
        assertThatThrownBy(() -> file().add("acme", Caller.Role.VIEWER, List.of(), 4))
                .hasMessageContaining("already a token");
        assertThatThrownBy(() -> file().add("idle", Caller.Role.PROVIDER, List.of(), 4))
                .hasMessageStartingWith("portfolios: a provider needs");
        assertThatThrownBy(() -> file().add("wide", Caller.Role.OPERATOR, List.of("acme"), 4))
                .hasMessageStartingWith("portfolios: only a provider");
        assertThat(file().path()).hasContent(good);

        Map<String, String> faults = Map.of(
                good.replace("provider", "provder"),
                "role: unknown role 'provder'; did you mean 'provider'?",
                good.replace(file().read().get(0).hash(), secret),
                "hash: is not one",
                good + secret,
                "line 2",
                good + '"' + secret + '"',
                "[1]: must be an object");
        for (var fault : faults.entrySet()) {
            Files.writeString(file().path(), fault.getKey());
            assertThatThrownBy(file()::read)
                    .hasMessageContainingAll("tokens.jsonl", fault.getValue())
                    .hasMessageNotContaining(secret.substring(secret.length() - 10));
        }
    }
}
