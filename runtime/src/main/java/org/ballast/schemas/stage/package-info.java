/**
 * What runs a stage: its supervised thread, its health, and the service around a solver. It may use the model, the
 * schemas and Kafka's clients, and no stage.
 */
package org.ballast.schemas.stage;
