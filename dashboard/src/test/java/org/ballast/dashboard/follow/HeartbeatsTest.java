package org.ballast.dashboard.follow;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.ballast.schemas.stage.StageStatus;
import org.junit.jupiter.api.Test;

class HeartbeatsTest {
    private final Heartbeats heartbeats = new Heartbeats();

    private void beat(String instance, StageStatus.State state, int second, long processed) {
        heartbeats.add(
                new StageStatus(state, "", processed, 0).record("clearing", instance, Instant.ofEpochSecond(second)));
    }

    private List<String> at(int second) {
        return heartbeats.instances(Instant.ofEpochSecond(second)).stream()
                .map(each -> each.instance() + " " + each.state() + " " + each.recordsPerSecond())
                .toList();
    }

    @Test
    void anInstanceFallsSilentUnlessItSaidThatItStopped() {
        beat("a", StageStatus.State.WORKING, 0, 100);
        beat("a", StageStatus.State.IDLE, 2, 150);
        beat("b", StageStatus.State.STOPPED, 2, 0);

        assertThat(at(3)).containsExactly("a idle 25.0", "b stopped 0.0");
        assertThat(at(13)).containsExactly("a silent 0.0", "b stopped 0.0");
    }

    @Test
    void aKilledInstanceIsForgottenTwoMinutesAfterAnotherTookOver() {
        beat("a", StageStatus.State.IDLE, 0, 0);
        beat("b", StageStatus.State.IDLE, 60, 0);
        assertThat(at(60)).containsExactly("a silent 0.0", "b idle 0.0");

        beat("b", StageStatus.State.IDLE, 121, 0);
        assertThat(at(121)).containsExactly("b idle 0.0");
    }
}
