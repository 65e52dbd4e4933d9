"""The loads of a rule: those of a frames request, on each selected node or member."""

from typing import Literal

from tragwerk.frames import loads


class RuleNodeLoad(loads.NodeLoad, kw_only=True, tag="node"):
    """Forces and couples on each selected node, along the global axes."""

    node: Literal["*"] = "*"
    """The selected nodes."""


class RuleSupportMovement(loads.SupportMovement, kw_only=True, tag="displacement"):
    """A movement of each selected node's support."""

    node: Literal["*"] = "*"
    """The selected nodes."""


class RulePointLoad(loads.MemberPointLoad, kw_only=True, tag="point"):
    """A force on each selected member."""

    member: Literal["*"] = "*"
    """The selected members."""


class RuleMomentLoad(loads.MemberMomentLoad, kw_only=True, tag="moment"):
    """A couple on each selected member."""

    member: Literal["*"] = "*"
    """The selected members."""


class RuleLineLoad(loads.MemberLineLoad, kw_only=True, tag="distributed"):
    """A force per length on each selected member."""

    member: Literal["*"] = "*"
    """The selected members."""


class RuleLineMoment(loads.MemberLineMoment, kw_only=True, tag="distributed-moment"):
    """A couple per length on each selected member."""

    member: Literal["*"] = "*"
    """The selected members."""


class RuleTemperatureLoad(loads.MemberTemperatureLoad, kw_only=True, tag="temperature"):
    """A change of temperature in each selected member."""

    member: Literal["*"] = "*"
    """The selected members."""


class RulePrestrain(loads.MemberPrestrain, kw_only=True, tag="prestrain"):
    """A prestrain of each selected member."""

    member: Literal["*"] = "*"
    """The selected members."""


OnNodes = RuleNodeLoad | RuleSupportMovement
OnMembers = RulePointLoad | RuleMomentLoad | RuleLineLoad | RuleLineMoment | RuleTemperatureLoad | RulePrestrain
RuleLoad = OnNodes | OnMembers | loads.FrameAreaLoad
