"""What a document can be handed over as. None of it needs Qt."""
