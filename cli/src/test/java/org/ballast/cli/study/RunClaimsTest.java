package org.ballast.cli.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.ballast.cli.study.RunClaims.Kind;
import org.ballast.cli.study.RunClaims.Message;
import org.junit.jupiter.api.Test;

class RunClaimsTest {
    private static final Duration PATIENCE = Duration.ofNanos(10);

    private final RunClaims claims = new RunClaims();

    private String after(Kind kind, String worker, int attempt, long now) {
        claims.read("run", new Message(kind, worker, attempt, null), now);
        return claims.of("run").worker();
    }

    @Test
    void theFirstClaimOfAnAttemptHoldsUntilItsWorkerFallsSilent() {
        assertThat(after(Kind.CLAIM, "a", 1, 0)).isEqualTo("a");
        assertThat(after(Kind.CLAIM, "b", 1, 1)).isEqualTo("a");
        assertThat(after(Kind.CLAIM, "a", 1, 8)).isEqualTo("a");
        assertThat(claims.isFree("run", 18, PATIENCE)).isFalse();
        assertThat(claims.isFree("run", 19, PATIENCE)).isTrue();

        assertThat(after(Kind.CLAIM, "b", 2, 20)).isEqualTo("b");
        assertThat(after(Kind.CLAIM, "a", 1, 21)).isEqualTo("b");
        assertThat(after(Kind.RELEASE, "a", 1, 22)).isEqualTo("b");
        assertThat(after(Kind.RELEASE, "b", 2, 23)).isEmpty();
        assertThat(claims.isFree("run", 23, PATIENCE)).isTrue();

        assertThat(after(Kind.CLAIM, "c", 3, 24)).isEqualTo("c");
        assertThat(claims.of("run").losses()).isOne();
        assertThat(after(Kind.END, "c", 3, 25)).isEmpty();
        assertThat(claims.of("run").losses()).isZero();
    }
}
