-- Makes Rspamd's action follow Sluice's verdict. For a host that keeps its own mail flow.

local http = require 'rspamd_http'
local logger = require 'rspamd_logger'
local lua_mime = require 'lua_mime'
local ucl = require 'ucl'
local util = require 'rspamd_util'

local settings = rspamd_config:get_all_opt('sluice')
if not settings then
  return
end

local token_file = assert(io.open(settings.token_file))
local token = token_file:read('*l'):match('%S+')
token_file:close()

-- A message gets one action for all its recipients, so the mildest wins. Discarding, forwarding and
-- quarantine cannot be done for one recipient alone, and become the Spam folder.
local MILDNESS = { deliver = 1, add_header = 2, tag_subject = 3 }
local TO_FOLDER = 4

local function severity(decision)
  return MILDNESS[decision.action.type] or TO_FOLDER
end

-- Each result with its symbols. The first that fits counts.
local SPF = {
  { 'fail', { 'R_SPF_FAIL' } },
  { 'softfail', { 'R_SPF_SOFTFAIL' } },
  { 'pass', { 'R_SPF_ALLOW' } },
  { 'neutral', { 'R_SPF_NEUTRAL', 'R_SPF_PERMFAIL', 'R_SPF_DNSFAIL' } },
}
local DMARC = {
  { 'fail', { 'DMARC_POLICY_REJECT', 'DMARC_POLICY_QUARANTINE', 'DMARC_POLICY_SOFTFAIL' } },
  { 'pass', { 'DMARC_POLICY_ALLOW', 'DMARC_POLICY_ALLOW_WITH_FAILURES' } },
}

local function result_of(task, results)
  for _, list in ipairs(results) do
    for _, symbol in ipairs(list[2]) do
      if task:has_symbol(symbol) then
        return list[1]
      end
    end
  end
  return 'none'
end

local function mail_of(task)
  local authors = {}
  for _, header in ipairs(task:get_header_full('From') or {}) do
    table.insert(authors, header.value)
  end
  local sender = (task:get_from({ 'smtp', 'orig' }) or {})[1]
  local client = task:get_from_ip()
  local queue_id = task:get_queue_id()
  return {
    sender = sender and sender.addr or '',
    headerFrom = table.concat(authors, ', '),
    clientIp = client and client:is_valid() and client:to_string() or '',
    score = string.format('%.3f', task:get_metric_score()[1] * settings.scale),
    spf = result_of(task, SPF),
    dmarc = result_of(task, DMARC),
    -- For the message log. The sender chooses these, and must not make the request too large with them.
    message = {
      queueId = queue_id ~= 'undef' and queue_id or '',
      messageId = (task:get_header_raw('Message-ID') or ''):sub(1, 1000),
      subject = (task:get_subject() or ''):sub(1, 2000),
    },
  }
end

local function act(task, decision)
  local action, text = decision.action.type, decision.action.text or ''
  local add = { ['X-Sluice-Action'] = { value = MILDNESS[action] and action or 'to_folder', order = 1 } }
  if action == 'add_header' then
    add['X-Sluice-Possible-Spam'] = { value = util.mime_header_encode(text), order = 1 }
  end
  lua_mime.modify_headers(task, { add = add })
  task:insert_result('SLUICE', 0, decision.verdict, decision.reason.rule)

  local subject = task:get_subject() or ''
  if action == 'tag_subject' and subject:sub(1, #text) ~= text then
    -- Rspamd reads %s and %d in this text as the subject and the score.
    task:set_metric_subject(text:gsub('%%([sd])', '%% %1') .. ' %s')
    task:set_pre_result('rewrite subject', nil, 'sluice')
  else
    task:set_pre_result(MILDNESS[action] and 'no action' or 'add header', nil, 'sluice')
  end
end

local function decide(task)
  -- Sluice's content filter wants the score alone, and decides itself.
  if task:get_request_header('Sluice-Filter') then
    return
  end
  lua_mime.modify_headers(task, {
    remove = { ['X-Sluice-Action'] = 0, ['X-Sluice-Possible-Spam'] = 0, ['X-Sluice-Recipient'] = 0, ['X-Sluice-Result'] = 0 },
  })
  local recipients = task:get_recipients('smtp') or {}
  -- An action that another module forced, as for a virus, stands.
  if task:has_pre_result() or task:get_user() or #recipients == 0 then
    return
  end

  local mail, waiting, mildest, hosted, failed = mail_of(task), #recipients, nil, false, false
  local function answered(err, status, body)
    local parser = ucl.parser()
    if err or status ~= 200 or not parser:parse_string(tostring(body)) then
      logger.errx(task, 'no answer from the Sluice edge node: %s', err or status)
      failed = true
    else
      local decision = parser:get_object()
      hosted = hosted or decision.reason.rule ~= 'unknown_recipient'
      mildest = mildest and severity(mildest) <= severity(decision) and mildest or decision
    end
    waiting = waiting - 1
    if waiting == 0 and failed then
      task:set_pre_result('soft reject', 'The spam policy is not available; try again later', 'sluice')
    elseif waiting == 0 and hosted then
      act(task, mildest)
    end
  end

  for _, recipient in ipairs(recipients) do
    mail.recipient = recipient.addr:find('@', 1, true) and recipient.addr or 'postmaster'
    local sent = http.request({
      task = task,
      url = settings.url .. '/v1/decisions',
      headers = { Authorization = 'Bearer ' .. token },
      body = ucl.to_format(mail, 'json-compact'),
      timeout = 3,
      callback = answered,
    })
    if not sent then
      answered('cannot connect')
    end
  end
end

rspamd_config:register_symbol({ name = 'SLUICE', type = 'postfilter', priority = 9, callback = decide })
