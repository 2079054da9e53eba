from grader.model.answers import Call


def call(session, name="f", *arguments, public=True, timeout=5.0):
    return session.run(Call(name, [arguments], "practice" if public else "hidden"), timeout)


def value(session, name="f", *arguments):
    answers = call(session, name, *arguments)
    assert answers.failure is None, (answers.failure, session.notes)
    return answers.values[0]


def notes(session):
    return [str(note) for note in session.notes]
