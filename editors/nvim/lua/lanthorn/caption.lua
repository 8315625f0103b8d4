-- A preview's caption, as rows of { text, highlight group } that fit a width.
local colours = require('lanthorn.colours')
local controls = require('lanthorn.controls')
local prose = require('lanthorn.prose')

local M = {}

--- Adds chunks to the last row if they fit there, and else as a new one.
local function flow(rows, chunks, width)
  local last = rows[#rows]
  if last and prose.columns(last) + 2 + prose.columns(chunks) <= width then
    vim.list_extend(last, { { '  ' }, unpack(chunks) })
  else
    table.insert(rows, chunks)
  end
end

--- Which step this is and its value, or else why that is not known. `prefix` goes before the step's heading.
function M.title(stepper, width, prefix)
  local excuse = stepper:excuse()
  if excuse or not stepper.answer then
    local is_fault = excuse and not stepper.is_late and not stepper.is_blank
    return prose.wrap_chunks({ { excuse or '…', is_fault and 'LanthornNotice' or 'LanthornTitle' } }, width)
  end
  local rows = prose.wrap_chunks({ { (prefix or '') .. stepper.answer.heading, 'LanthornTitle' } }, width)
  if stepper:on_show().view.kind ~= 'run' and stepper.value ~= false then
    local label = '⇒ ' .. (stepper.value or stepper.value_is_late and 'working it out…' or '…')
    local group = stepper.value and colours.of_value(label) or 'LanthornStale'
    for _, row in ipairs(prose.wrap_chunks({ { label, group } }, width)) do
      flow(rows, row, width)
    end
  end
  return rows
end

--- What the step does, with its code set as code.
function M.explanation(stepper, width)
  local chunks = {}
  for index, piece in ipairs(stepper.answer and not stepper:excuse() and stepper.answer.caption or {}) do
    chunks[index] = { piece, index % 2 == 0 and 'LanthornCode' or nil }
  end
  return prose.wrap_chunks(chunks, width)
end

--- How to step from the source, as { keys, what they do }. The user, or Markdown, may have taken the keys.
function M.stepping_hint(stepper, keys)
  return controls.has_key(stepper.source, ']]') and { keys or ']] [[', 'step' } or { ':LanthornStep', '' }
end

--- `hints` is a list of { keys, what they do }.
function M.keys(hints, width)
  local rows = {}
  for _, hint in ipairs(hints) do
    flow(rows, { { hint[1], 'LanthornKey' }, { hint[2] == '' and '' or ' ' .. hint[2], 'LanthornGenerated' } }, width)
  end
  return rows
end

return M
