package org.ballast.model.amount;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class AmountsTest {
    @Test
    void figuresReadAsTheirDecimalsDo() {
        var random = new SplittableRandom(1);
        for (int i = 0; i < 50_000; i++) {
            double value = random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-4, 15));
            assertThat(Amounts.text(value))
                    .isEqualTo(BigDecimal.valueOf(Amounts.power(value))
                            .stripTrailingZeros()
                            .toPlainString());
        }
    }
}
