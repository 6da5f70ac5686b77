/**
 * V1-V5: gathers what the partitions tell of each step, and settles it, on either engine. It may use the model and
 * the price methods, and no Kafka.
 */
package org.ballast.settlement.book;
