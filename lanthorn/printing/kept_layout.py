"""Writes a rewritten tree so that the user's code keeps its layout, and only new code gets ours.

A parsed node is copied from the source, indented to its new place. A node rebuilt from one of its own kind,
or too wide to copy, keeps the text between its children, and gains a line break where one no longer fits.
Anything else is laid out afresh.
"""

import re

from lanthorn.printing.chains import Chains
from lanthorn.printing.fitted_layout import NEVER_FLAT, Layout, Style, head_width
from lanthorn.printing.kept_gaps import Template, realigned, template_of
from lanthorn.printing.shifts import Shift, aligned_margin, shift_of
from lanthorn.printing.source_layout import BindingSeries, SourceLayout
from lanthorn.syntax.lexer import continues_name
from lanthorn.syntax.lines import LINE_BREAK
from lanthorn.syntax.rewriting import is_generated, source_of
from lanthorn.syntax.tree import Binding, Call, Expr, Fun, If, Let, Node

_ENDS_LINE = re.compile(r"[^\S\r\n]*,?[^\S\r\n]*[\r\n]")


class KeptLayout(Layout):
    def __init__(self, source: SourceLayout, style: Style, most_lines_moved: int = NEVER_FLAT) -> None:
        super().__init__(style)
        self.source = source
        self._templates: dict[Node, Template | None] = {}
        self._chains = Chains(source, style, most_lines_moved)
        self._binding_margin = ""  # The indentation that puts a line under the binding last written.
        self._chained: Node | None = None  # The `if` last written straight after an `else`.

    def may_stay_long(self, node: Node) -> bool:
        """Whether the line on which a node's source started is exempt from the width."""
        return False

    def widest(self, lengths: list[int]) -> int:
        """The longest of these source lines, leaving out any that may stay past the width."""
        return max(lengths)

    def copy(self, node: Node, shift: Shift) -> None:
        start = self.source.start(node)
        self.put_lines(shift.applied(self.source.text[start : start + node.width]))

    def put_lines(self, text: str) -> None:
        self.put(text)
        if "\n" in text or "\r" in text:
            last_line = text[max(text.rfind("\n"), text.rfind("\r")) + 1 :]
            self.margin = last_line[: len(last_line) - len(last_line.lstrip())]
            self.column = self.columns(last_line)

    def new_line(self, margin: str) -> None:
        # Indentation is capped, or the text of deep new code would grow with the square of its depth.
        super().new_line(margin[: 3 * self.style.width])

    def continues_chain(self, node: Expr) -> bool:
        if not node.origin:
            self.source.opened(node)
        return self.source.is_one_line(source_of(node)) or not self._template(node)

    def write_chained(self, node: Expr, after: int) -> None:
        self._chained = node
        self.write(node, after)

    def has_level_body(self, let: Let) -> bool:
        return self._chains.has_level_body(let)

    def measure(self, node: Node) -> int:
        if not node.origin:
            return node.width if self.source.is_one_line(node) else NEVER_FLAT
        template = self._template(node)
        if not template:
            return super().measure(node)
        gaps = "".join(template.gaps)
        if LINE_BREAK.search(gaps) or (isinstance(node, Let) and self._should_unfold(node)):
            return NEVER_FLAT
        return len(gaps) + sum([self.flat_width(part) for part in template.parts])

    def fits(self, node: Node, after: int = 0) -> bool:
        if isinstance(node, Let) and self._is_on_long_line(node):
            return self.flat_width(node) <= source_of(node).width + self.style.width
        return super().fits(node, after)

    def write(self, node: Node, after: int = 0) -> None:
        if not node.origin and self._copied(node, after):
            return
        template = self._template(node)
        if not template or self._has_outgrown_its_line(node, after):
            super().write(node, after)
            return
        shift = self._shift(node)
        if isinstance(node, Let):
            before_body = self._chains.gap_before_body(node, template.gaps[-2])
            template = template._replace(gaps=[*template.gaps[:-2], before_body, template.gaps[-1]])
        if isinstance(node, Let) and (
            self._should_unfold(node) or self._is_crowded(node, template, shift, 0)
        ):
            self._write_unfolded(node, template, shift, after)
        elif isinstance(node, Call) and self._is_crowded(node, template, shift, after):
            super().write(node, after)
        elif isinstance(node, Fun) and self._is_crowded(node, template, shift, 0):
            self.write_head(node)
            self._write_after_gap(node, template.gaps[-2].partition("->")[2], node.body, shift, after)
        else:
            self._write_in_template(node, template, shift, after)

    def _template(self, node: Node) -> Template | None:
        if is_generated(node):
            return None
        if node not in self._templates:
            self._templates[node] = template_of(node, self.source)
        return self._templates[node]

    def _is_on_long_line(self, node: Node) -> bool:
        return self.source.is_one_line(source_of(node)) and self.may_stay_long(node)

    def _has_room(self, node: Node, width: int) -> bool:
        """Whether the first `width` columns of a node may go on the line being written."""
        return self.column + width <= self.style.width or (width < NEVER_FLAT and self.may_stay_long(node))

    def _copied(self, node: Node, after: int) -> bool:
        """Copy a parsed node, unless a line of it would be too wide."""
        if not node.offsets or self.flat_width(node) < NEVER_FLAT:
            if node.offsets and not self._has_room(node, node.width + after):
                return False
            self.copy(node, Shift())
            return True
        shift = self._shift(node)
        growth = self.columns(shift.gained) - self.columns(
            self.source.margin(node).ljust(shift.lost)[: shift.lost]
        )
        lengths = self.source.later_line_lengths(node)
        widest = max(self.widest(lengths), self.widest(lengths[-1:]) + after) + growth
        if widest > self.style.width or not self._has_room(node, self.source.first_line_width(node)):
            return False
        self.copy(node, shift)
        return True

    def _has_outgrown_its_line(self, node: Node, after: int) -> bool:
        old = source_of(node)
        if isinstance(node, BindingSeries) or not self.source.is_one_line(old):
            return False
        return not self.may_stay_long(node) and not super().fits(node, after)

    def _first_line_width(self, node: Node, most: int) -> int:
        """Counting stops past `most`. NEVER_FLAT if the node must break, and the user gave it no break."""
        if self.flat_width(node) < NEVER_FLAT:
            return self.flat_width(node)
        if not node.origin:
            return self.source.first_line_width(node)
        template = self._template(node)
        if not template or self.source.is_one_line(source_of(node)):
            return NEVER_FLAT
        width = 0
        for gap, part in zip(template.gaps, template.parts, strict=False):
            width += len(_first_line(gap))
            if width > most or LINE_BREAK.search(gap):
                break
            width += self._first_line_width(part, most - width)
            if self.flat_width(part) >= NEVER_FLAT:
                break
        return width

    def _is_crowded(self, node: Node, template: Template, shift: Shift, after: int) -> bool:
        """Whether arguments, parameters or bindings that share a line no longer can."""
        old, gaps = source_of(node), template.gaps
        if self.source.is_one_line(old):
            return False
        items = template.parts if isinstance(node, Call) else template.parts[:-1]
        is_column = isinstance(node, Let) and len(node.bindings) > 1
        column = self.column
        for gap, item, next_gap in zip(gaps, items, gaps[1:], strict=False):
            *above, line = LINE_BREAK.split(shift.applied(gap))
            column = self.columns(line) if above else column + len(line)
            opens_line = (above and not line.strip()) or (is_column and item is items[0])
            if opens_line and (isinstance(item, BindingSeries) or _ENDS_LINE.match(next_gap)):
                continue
            width = self._first_line_width(item, self.style.width)
            is_flat = self.flat_width(item) < NEVER_FLAT
            following = len(_first_line(next_gap).rstrip()) + (after if item is items[-1] else 0)
            if not self._has_room(node, column - self.column + width + (following if is_flat else 0)):
                return width >= NEVER_FLAT or not self.may_stay_long(item)
            column = column + width if is_flat else 0
        return False

    def _should_unfold(self, let: Let) -> bool:
        """Whether a group that had its bindings on one line has gained too much to keep them there."""
        old, template = source_of(let), self._template(let)
        if not isinstance(old, Let) or not template or LINE_BREAK.search("".join(template.gaps[:-2])):
            return False
        if let is old or (
            len(let.bindings) <= len(old.bindings) and source_of(let.bindings[-1]) in old.bindings
        ):
            return False
        width = sum([self.flat_width(binding) + 1 for binding in template.parts[:-1]])
        if self._is_on_long_line(old):
            return width > old.width + self.style.width
        is_no_longer_alone = len(old.bindings) == 1 < len(let.bindings) and self.source.has_many_lines
        return (
            is_no_longer_alone or self.source.column(old) + len(template.gaps[0]) + width > self.style.width
        )

    def _write_unfolded(self, let: Let, template: Template, shift: Shift, after: int) -> None:
        margin = self._hang_from(let, template, shift)
        self.put(let.keyword)
        self.write_bindings(let, margin)
        before_body = template.gaps[-2].partition("in")[2]
        if LINE_BREAK.search(before_body) or self.flat_width(let.body) >= NEVER_FLAT:
            self._write_after_gap(let, before_body, let.body, shift, after)
        else:
            self.write_below(let.body, margin, after)

    def _hang_from(self, node: Node, template: Template, shift: Shift) -> str:
        """Make new lines within an aligned node start from it, as its old ones do."""
        has_own_lines = isinstance(node, (Binding, BindingSeries)) or LINE_BREAK.search(
            "".join(template.gaps)
        )
        if len(shift.gained) > len(self.margin) and has_own_lines:
            self.margin = shift.gained
        return self.margin

    def _write_in_template(self, node: Node, template: Template, shift: Shift, after: int) -> None:
        margin = self._hang_from(node, template, shift)
        gaps = realigned(node, template.gaps) if isinstance(node, Let) else template.gaps
        last = len(template.parts) - 1
        has_broken = False  # Whether the part before has come to need more lines.
        for index, (gap, part, next_gap) in enumerate(zip(gaps, template.parts, gaps[1:], strict=False)):
            following = _first_line(next_gap).rstrip()
            room = 0 if following.lstrip() == "else" else len(following)
            if index == last and following == next_gap:
                room += after
            if index and (not gap or gap[0].isalpha()) and continues_name(self.pieces[-1][-1]):
                gap = " " + gap  # `f(x)in` needs no space, but once `y` replaces the call it does.
            if index and isinstance(node, (If, Let, BindingSeries)) and not _ENDS_LINE.match(gap):
                follows_bracket = gap.strip() == "then" and self.pieces[-1].endswith(")")
                if (has_broken and not follows_bracket) or self._overflows(node, gap, part, room):
                    self.new_line(margin if gap.strip() else self._binding_margin)
                    gap = gap.lstrip()
            if isinstance(part, (Binding, BindingSeries)):
                has_broken = self._write_binding(gap, part, shift, room)
            elif isinstance(node, (If, Let)) or (index == last and not isinstance(node, Call)):
                has_broken = self._write_after_gap(node, gap, part, shift, room, has_broken)
            else:
                self.put_lines(shift.applied(gap))
                self.write(part, room)
        self.put_lines(shift.applied(gaps[-1]))

    def _overflows(self, parent: Node, gap: str, part: Node, room: int) -> bool:
        """Whether an `else`, an `in` or a further binding must open a line."""
        is_settled = self.source.is_one_line(source_of(parent)) and not isinstance(parent, BindingSeries)
        if is_settled or gap.strip() == "then":
            return False
        width = len(_first_line(gap).rstrip())
        if not LINE_BREAK.search(gap):
            width = len(gap) + self._first_line_width(part, self.style.width)
            width += room if self.flat_width(part) < NEVER_FLAT else 0
        return not self._has_room(part, width) and not self._has_room(parent, width)

    def _write_binding(self, gap: str, binding: Node, shift: Shift, room: int) -> bool:
        self.put_lines(shift.applied(gap))
        outer = self.margin
        is_flat = self.flat_width(binding) < NEVER_FLAT
        has_broken = not self._has_room(binding, self.flat_width(binding) + room) and (
            is_flat or self.source.is_one_line(source_of(binding))
        )
        here = aligned_margin(self)
        if has_broken:
            self.margin = here
        self.write(binding, room)
        if is_flat and not has_broken:
            self.margin = outer
        self._binding_margin = here
        return has_broken

    def _write_after_gap(
        self, parent: Node, gap: str, part: Node, shift: Shift, room: int, follows_block: bool = False
    ) -> bool:
        """Write a body, a value or a part of an `if`. Says whether it has come to need more lines."""
        *above, line = LINE_BREAK.split(gap)
        if above and not line.strip():
            if self._has_lost_its_group(parent, part) and self.fits(part, len(gap.rstrip()) + 1 + room):
                self.put_lines(shift.applied(gap.rstrip()) + " ")
                self.write(part, room)
                return False
            self.put_lines(shift.applied(gap))
            is_whole = self._is_as_it_was(parent, part, 0, room)
            self.write(part, room)
            return not is_whole
        keyword = gap.rstrip()
        if keyword:
            self.put_lines(shift.applied(keyword))
        space = gap[len(keyword) :]
        is_whole = self._is_as_it_was(parent, part, len(space), room)
        if isinstance(parent, If) and isinstance(part, If) and part is parent.otherwise:
            self.put(space)
            self.write_chained(part, room)
        elif (is_whole and not (follows_block and isinstance(parent, If))) or self._hangs(parent, part, room):
            self.put(space)
            self.write(part, room)
        else:
            self.write_below(part, self.margin, room)
            return True
        return not is_whole

    def _has_lost_its_group(self, parent: Node, part: Node) -> bool:
        """Whether a body or a value opened a line only for the sake of a group that has now gone."""
        old = source_of(parent)
        group = old.children()[-1] if isinstance(old, (Fun, Binding)) else None
        if not isinstance(group, Let) or isinstance(part, Let):
            return False
        return source_of(part) is group.body and not self.source.is_one_line(group)

    def _is_as_it_was(self, parent: Node, part: Node, before: int, after: int) -> bool:
        """Whether a part can start here with no new line break in its first line."""
        if self.flat_width(part) < NEVER_FLAT:
            width = before + self.flat_width(part) + after
            if isinstance(part, Let) and not self._template(part):
                return self.fits(part, before + after)
            return self._has_room(part, width)
        if isinstance(part, (If, Let)) and source_of(part) not in source_of(parent).children():
            return False
        return self._has_room(part, before + self._first_line_width(part, self.style.width))

    def _hangs(self, parent: Node, part: Node, room: int) -> bool:
        """Whether a part that will break reads best from the end of this line."""
        if isinstance(part, Fun):
            has_room = self.column + 1 + head_width(part) <= self.style.width
            return isinstance(parent, Binding) or (isinstance(parent, Fun) and has_room)
        if isinstance(parent, If):
            return part is parent.test and isinstance(part, Call)
        below = self.columns(self.margin + self.style.indent) + self._first_line_width(part, self.style.width)
        return isinstance(parent, Binding) and isinstance(part, Call) and below + room > self.style.width

    def _shift(self, node: Node) -> Shift:
        return shift_of(source_of(node), self.source, self, follows_else=node is self._chained)


def _first_line(text: str) -> str:
    return text.partition("\n")[0].partition("\r")[0]
