"""Plans multi-stage batches."""
