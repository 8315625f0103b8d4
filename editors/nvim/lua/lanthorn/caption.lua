-- A preview's caption, as rows of { text, highlight group } that fit a width.
local colours = require('lanthorn.colours')
local prose = require('lanthorn.prose')

local M = {}

local function width_of(row)
  return vim.iter(row):fold(0, function(sum, chunk)
    return sum + vim.api.nvim_strwidth(chunk[1])
  end)
end

local function add_text(rows, text, group, width)
  for _, line in ipairs(prose.wrap(text, width)) do
    table.insert(rows, { { line, group } })
  end
end

--- Adds chunks to the last row if they fit there, and else as a new one.
local function flow(rows, chunks, gap, width)
  local last = rows[#rows]
  if last and width_of(last) + #gap + width_of(chunks) <= width then
    vim.list_extend(last, { { gap }, unpack(chunks) })
  else
    table.insert(rows, chunks)
  end
end

local function title(stepper)
  local answer = stepper.answer
  local place = ('Step %d'):format(answer.step) .. (answer.stepCount and (' of %d'):format(answer.stepCount) or '')
  local step = ('%s: %s'):format(place, answer.rule)
  if stepper:runs() or answer.step ~= answer.stepCount then
    return step
  end
  return answer.step == 0 and 'Result' or 'Result. ' .. step
end

--- Which step this is, its value, and what it does. `prefix` goes before the title.
function M.about(stepper, width, prefix)
  local rows = {}
  if stepper.notice then
    add_text(rows, stepper.notice, 'LanthornNotice', width)
  elseif not stepper.answer then
    add_text(rows, 'Waiting for the server…', 'LanthornGenerated', width)
  else
    add_text(rows, (prefix or '') .. title(stepper), 'LanthornTitle', width)
    if stepper:runs() and stepper.busy and (stepper.under_way or stepper.step == -1) then
      flow(rows, { { '…', 'LanthornNotice' } }, ' ', width)
    elseif not stepper:runs() and stepper.value ~= false then
      local label = '⇒ ' .. (stepper.value or '…')
      for _, line in ipairs(prose.wrap(label, width)) do
        flow(rows, { { line, colours.of_value(label) } }, '  ', width)
      end
    end
    add_text(rows, stepper.answer.explanation, nil, width)
  end
  return rows
end

--- The keys that lead on from the step on show and work in the source too, as { keys, what they do }.
function M.moves(stepper)
  local answer = stepper.answer
  if stepper:runs() then
    return { { ']] [[', 'step' } }
  elseif not answer or answer.stepCount == 0 then
    return {}
  elseif answer.step == answer.stepCount then
    return { { ']]', 'step from the start' }, { '[[', 'back' } }
  end
  return { { ']] [[', 'step' }, { ']g', 'next group' } }
end

--- `hints` is a list of { keys, what they do }.
function M.keys(hints, width)
  local rows = {}
  for _, hint in ipairs(hints) do
    flow(rows, { { hint[1], 'LanthornKey' }, { ' ' .. hint[2], 'LanthornGenerated' } }, '  ', width)
  end
  return rows
end

return M
