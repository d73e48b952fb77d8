"""The decorators that mark hook specifications and their implementations."""

import pluggy

PROJECT = "flowcost"


# pluggy's marker cannot be given a docstring of its own, which help() needs.
class _Marker(pluggy.HookimplMarker):  # type: ignore[misc]
    """Mark a function or a method as an implementation of one of flowcost's hooks.

    A module or an object with such functions is a plugin, named after its entry point, its file
    or its class. Each function has the name of a hook specification, and takes only those of its
    arguments that it needs. A hook that can change any unit's numbers acts only in a flowsheet that
    names the plugin or is given it.

    Parameters
    ----------
    function : callable, optional
        The function to mark. Leave it out to give options, as in `@hookimpl(tryfirst=True)`.
    tryfirst, trylast : bool, default False
        Run before the unit's own method, or after all the other implementations.
    wrapper : bool, default False
        The function is a generator that goes round all the others. Its `yield` gives their answer.
    optionalhook : bool, default False
        Do not refuse the plugin if this version of flowcost has no such hook.
    specname : str, optional
        The hook's name, if that is not the function's.
    hookwrapper : bool, default False
        pluggy's older form of `wrapper`.

    Returns
    -------
    callable
        The function, or a decorator if only options are given.

    Examples
    --------
    >>> import flowcost
    >>> class FreeFuel:
    ...     @flowcost.hookimpl
    ...     def flowcost_adjust_cost(self, line):
    ...         return 0 * line.amount if line.category == "fuel" else None
    >>> print(f"{flowcost.load('ngcc', plugins=[FreeFuel()]).run()['plant.coe']:.1f}")
    15.2 USD_2018 / MWh
    """


hookspec, hookimpl = pluggy.HookspecMarker(PROJECT), _Marker(PROJECT)
